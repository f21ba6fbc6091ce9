package dev.energymeters.cli.scan;

import static dev.energymeters.cli.format.ReadingCells.textOrEmpty;
import static java.util.Objects.requireNonNullElse;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.CommandContext.Connected;
import dev.energymeters.cli.diagnosis.LinkSymptoms;
import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.internal.link.LineSettings;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.polling.MeterReader;
import dev.energymeters.spi.internal.modbus.Framing;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.messages.PlcReadResponse;

/** Tries addresses on a bus, only ever reading, and keeps count of what it hears in place of answers. */
public final class UnitScanner {

    /** Any family would do: a meter of another one answers too, if only to refuse. */
    private static final String PROBE_MODEL = "u28x";

    // The driver adds the time on a serial line itself, but cannot know that of the line behind a gateway.
    private static final int SERIAL_TIMEOUT_MILLIS = 120;
    private static final int GATEWAY_TIMEOUT_MILLIS = 300;

    /** The first exchange also waits for code to load and an adapter to wake, and address 1 is the likeliest of all. */
    private static final int FIRST_TIMEOUT_MILLIS = 1500;

    private static final String MODEL = "driver:Model";

    private final CommandContext context;
    private final boolean thorough;
    private final Set<LineSettings> linesTried = new HashSet<>();
    private LinkSymptoms symptoms = LinkSymptoms.NONE;
    private int gatewayTimeoutMillis = GATEWAY_TIMEOUT_MILLIS;

    public UnitScanner(CommandContext context, boolean thorough) {
        this.context = context;
        this.thorough = thorough;
    }

    LinkSymptoms symptoms() {
        return symptoms;
    }

    public Optional<ScanResult> tryAddress(ConnectionUrl line, int address) throws InterruptedException {
        ConnectionUrl unit = line.with(ConnectionOption.UNIT_IDENTIFIER, address);
        ConnectionUrl brief = unit.withDefault(ConnectionOption.RETRIES, 0)
                .withDefault(ConnectionOption.REQUEST_TIMEOUT, timeoutOn(line));
        try (Connected probe = context.connect(
                (thorough ? brief : brief.withDefault(ConnectionOption.MODEL, PROBE_MODEL)).toString())) {
            if (probe.answers()) {
                // A gateway or network that is slow for one meter is slow for the next.
                int latency = LinkSymptoms.latencyMillis(probe.plc());
                gatewayTimeoutMillis = Math.max(gatewayTimeoutMillis, Math.min(latency * 3 / 2, FIRST_TIMEOUT_MILLIS));
                return Optional.of(identifyAnyway(address, unit));
            }
            symptoms = symptoms.plus(heardBy(probe.plc(), line));
            return Optional.empty();
        }
    }

    /** A ping has no error message, so a gateway that garbles its replies is asked once more, to learn how. */
    private LinkSymptoms heardBy(PlcConnection probe, ConnectionUrl line) throws InterruptedException {
        LinkSymptoms heard = LinkSymptoms.of(probe, "");
        if (heard.badFrames() == 0 || line.line().framing() != Framing.TCP || symptoms.blamesGateway()) {
            return heard;
        }
        PlcReadResponse response = CommandContext.await(
                probe.readRequestBuilder().addTagAddress(MODEL, MODEL).build().execute());
        return LinkSymptoms.of(
                probe, String.valueOf(response.getTagMetadata(MODEL).getValue(EnergyMetersDriver.ERROR)));
    }

    private int timeoutOn(ConnectionUrl line) {
        if (linesTried.add(line.line())) {
            return linesTried.size() == 1 || !line.line().direct() ? FIRST_TIMEOUT_MILLIS : GATEWAY_TIMEOUT_MILLIS;
        }
        return line.line().direct() ? SERIAL_TIMEOUT_MILLIS : gatewayTimeoutMillis;
    }

    /** A model that the user names is for the devices that it fits. The others are what they say. */
    private ScanResult identifyAnyway(int address, ConnectionUrl unit) throws InterruptedException {
        ScanResult device = identify(address, unit);
        boolean isNamed = unit.options().given(ConnectionOption.MODEL).isPresent();
        if (!isNamed || (device.isMeter() && givesAValue(unit))) {
            return device;
        }
        ScanResult detected = identify(address, unit.without(ConnectionOption.MODEL));
        String reason = device.isMeter() ? "It refuses the values of " + device.model() + "." : device.product();
        return detected.isMeter() ? detected : new ScanResult(address, detected.connection(), "", reason, "");
    }

    private boolean givesAValue(ConnectionUrl unit) throws InterruptedException {
        try (MeterReader reader = context.open("", unit.toString(), List.of())) {
            return CommandContext.await(reader.read()).stream().anyMatch(Reading::isOk);
        }
    }

    private ScanResult identify(int address, ConnectionUrl unit) throws InterruptedException {
        try (MeterReader reader = context.open("", unit.toString(), List.of(MODEL, "Model", "SerialNumber"))) {
            List<Reading> readings = CommandContext.await(reader.read());
            Reading model = readings.get(0);
            return model.isOk()
                    ? new ScanResult(
                            address,
                            unit,
                            textOrEmpty(model),
                            textOrEmpty(readings.get(1)),
                            textOrEmpty(readings.get(2)))
                    : new ScanResult(address, unit, "", requireNonNullElse(model.error(), ""), "");
        }
    }
}
