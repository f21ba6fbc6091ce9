package dev.energymeters.cli.diagnosis;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import java.util.List;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.messages.PlcReadRequest;
import org.apache.plc4x.java.api.messages.PlcReadResponse;
import org.apache.plc4x.java.api.types.PlcResponseCode;

/**
 * What was heard in place of answers.
 *
 * @param gatewayFault the driver's message about replies with a wrong Modbus TCP header, which has the cure; or empty
 */
public record LinkSymptoms(long timeouts, long badFrames, long echoes, String gatewayFault) {

    public static final LinkSymptoms NONE = new LinkSymptoms(0, 0, 0, "");

    private static final String BAD_FRAMES = "driver:BadFrames";
    private static final String ECHOES = "driver:Echoes";
    private static final String LATENCY = "driver:Latency";
    private static final String ONLINE = "driver:Online";
    private static final String TIMEOUTS = "driver:Timeouts";

    /** Asks the driver for its counts, without touching the bus. {@code error} is why the last request failed. */
    public static LinkSymptoms of(PlcConnection connection, String error) throws InterruptedException {
        PlcReadRequest.Builder request = connection.readRequestBuilder();
        List.of(TIMEOUTS, BAD_FRAMES, ECHOES).forEach(tag -> request.addTagAddress(tag, tag));
        PlcReadResponse counts = CommandContext.await(request.build().execute());
        return new LinkSymptoms(
                counts.getLong(TIMEOUTS),
                counts.getLong(BAD_FRAMES),
                counts.getLong(ECHOES),
                error.contains(ConnectionOption.TOLERATE.key() + "=") ? error : "");
    }

    /** Whether the device answered when it was last asked, if only to refuse. */
    public static boolean isOnline(PlcConnection connection) throws InterruptedException {
        return ask(connection, ONLINE).getBoolean(ONLINE);
    }

    /** How long the device has lately taken to answer; 0 if it never has. */
    public static int latencyMillis(PlcConnection connection) throws InterruptedException {
        PlcReadResponse response = ask(connection, LATENCY);
        return response.getResponseCode(LATENCY) == PlcResponseCode.OK
                ? response.getDouble(LATENCY).intValue()
                : 0;
    }

    private static PlcReadResponse ask(PlcConnection connection, String tag) throws InterruptedException {
        return CommandContext.await(
                connection.readRequestBuilder().addTagAddress(tag, tag).build().execute());
    }

    public LinkSymptoms plus(LinkSymptoms other) {
        return new LinkSymptoms(
                timeouts + other.timeouts,
                badFrames + other.badFrames,
                echoes + other.echoes,
                gatewayFault.isEmpty() ? other.gatewayFault : gatewayFault);
    }

    /** The gateway answers, so the wiring and the line settings are not at fault. */
    public boolean blamesGateway() {
        return !gatewayFault.isEmpty();
    }

    /** What was heard, in a sentence. */
    public String summary(ConnectionUrl bus) {
        if (badFrames > 0) {
            return "Bytes came back, but they were no valid replies. Something is talking on this bus.";
        }
        if (echoes > 0) {
            return "Only our own requests came back. The adapter echoes, which is harmless, but no meter replied.";
        }
        return timeouts == 0 && !bus.line().direct()
                ? "Nothing timed out: either the gateway reported that no meter answers, or it turned us away. Check its"
                        + " port number, and that no other client holds it."
                : "The bus was silent.";
    }

    /** What to check, most likely first. */
    public List<String> causes(ConnectionUrl bus) {
        String settings = bus.line().direct()
                ? "- The meters may have another baud rate or parity. For Modbus ASCII, add framing=ascii."
                : "- Check the gateway's baud rate and parity, and its mode: a transparent gateway needs framing=rtu,"
                        + " and one that converts to Modbus TCP needs framing=tcp.";
        return badFrames > 0
                ? List.of(
                        settings,
                        "- Swap A and B, and check the termination at both ends.",
                        "- Make sure that no other master is polling, and that no two meters have the same address.")
                : List.of(
                        settings,
                        "- Check that the meters have power, and swap A and B.",
                        "- Give slow meters more time with request-timeout=2000 in the connection string.");
    }
}
