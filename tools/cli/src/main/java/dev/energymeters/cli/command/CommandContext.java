package dev.energymeters.cli.command;

import dev.energymeters.cli.format.TextTable;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.cli.terminal.StandardOutput;
import dev.energymeters.cli.terminal.Terminal;
import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.internal.family.DeclaredModel;
import dev.energymeters.plc4x.internal.family.FamilyRegistry;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.readings.internal.meterlist.MeterEntry;
import dev.energymeters.readings.internal.polling.MeterReader;
import dev.energymeters.spi.internal.BackOffControl;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.registermap.MeterModel;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.exceptions.PlcConnectionException;
import org.apache.plc4x.java.api.types.PlcResponseCode;
import org.jspecify.annotations.Nullable;

/**
 * What every command works with.
 *
 * @param families the catalogs, for what PLC4X's API does not tell of them
 */
public record CommandContext(
        Terminal terminal, StandardOutput out, EnergyMetersDriver driver, FamilyRegistry families) {

    /** Waits for the driver, whose futures all end within its time-outs. */
    public static <T> T await(CompletableFuture<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof PlcConnectionException refusal) {
                throw new CommandExit(CommandExit.CANNOT_CONNECT, refusal);
            }
            throw new IllegalStateException(e.getCause());
        }
    }

    public static String version() {
        return Objects.requireNonNullElse(
                CommandContext.class.getPackage().getImplementationVersion(), "(not packaged)");
    }

    public boolean color() {
        return terminal.allowsColor() && terminal.canDraw(Terminal.Stream.OUT);
    }

    public void print(TextTable table) {
        table.lines(color()).forEach(out::line);
    }

    /** Tells the user something that is not data. */
    public void note(String text) {
        out.flush();
        terminal.err().println(SafeText.printable(text));
    }

    public List<MeterModel> models() {
        return families.all().stream()
                .flatMap(family -> family.catalog().models().stream())
                .toList();
    }

    /** What {@code model=} says in a connection string that was parsed here. */
    public @Nullable DeclaredModel declaredModel(ConnectionUrl url) {
        return url.options().given(ConnectionOption.MODEL).map(families::claim).orElse(null);
    }

    /** Whether a meter of this model is read only with {@code model=}. */
    public boolean isUndetectable(String model) {
        return families.claim(model).family().undetectableModels().contains(model);
    }

    /** Checks a whole connection string, without I/O. */
    public ConnectionUrl parse(String url) {
        try {
            driver.endpoint(url);
            return ConnectionUrl.parse(url);
        } catch (PlcConnectionException e) {
            throw new CommandExit(CommandExit.USAGE, e);
        }
    }

    public Connected connect(String url) {
        parse(url);
        try {
            PlcConnection connection = driver.getConnection(url);
            connection.connect();
            return new Connected(connection);
        } catch (PlcConnectionException e) {
            throw new CommandExit(CommandExit.CANNOT_CONNECT, e);
        }
    }

    /** A reader that is connected. No tags means the meter's main values. */
    public MeterReader open(String name, String url, List<String> tags) throws InterruptedException {
        parse(url);
        var reader = new MeterReader(driver, MeterEntry.of(name, url, tags));
        try {
            await(reader.connect());
            return reader;
        } catch (InterruptedException e) {
            reader.close();
            throw e;
        }
    }

    /** PlcConnection's own close() throws Exception, which would spread through every command. */
    public record Connected(PlcConnection plc) implements AutoCloseable {

        /** Whether any device answers at this address, if only to refuse. It is asked, however silent it has been. */
        public boolean answers() throws InterruptedException {
            endBackOff();
            return await(plc.ping()).getResponseCode() == PlcResponseCode.OK;
        }

        /** Has the next request sent even to a device that the driver would leave alone after its silences. */
        public void endBackOff() {
            ((BackOffControl) plc).endBackOff();
        }

        @Override
        public void close() {
            try {
                plc.close();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
