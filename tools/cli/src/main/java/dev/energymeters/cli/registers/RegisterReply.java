package dev.energymeters.cli.registers;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import java.util.List;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.messages.PlcReadResponse;
import org.apache.plc4x.java.api.types.PlcResponseCode;

/**
 * What one read gave.
 *
 * @param words one for each register, from 0 to 65535; none if the read failed
 * @param error why it failed, or empty
 */
public record RegisterReply(RegisterRange range, List<Integer> words, PlcResponseCode status, String error) {

    private static final String WORDS = "words";

    public static RegisterReply of(PlcConnection connection, RegisterRange range) throws InterruptedException {
        // PLC4X counts from 1, and the wire from 0.
        String address = SafeText.lower(range.table().name()) + "-register:" + (range.address() + 1) + ":UINT["
                + range.count() + "]";
        PlcReadResponse response = CommandContext.await(connection
                .readRequestBuilder()
                .addTagAddress(WORDS, address)
                .build()
                .execute());
        PlcResponseCode status = response.getResponseCode(WORDS);
        if (status != PlcResponseCode.OK) {
            String error = String.valueOf(response.getTagMetadata(WORDS).getValue(EnergyMetersDriver.ERROR));
            return new RegisterReply(range, List.of(), status, error);
        }
        return new RegisterReply(range, List.copyOf(response.getAllIntegers(WORDS)), status, "");
    }

    public boolean isOk() {
        return status == PlcResponseCode.OK;
    }
}
