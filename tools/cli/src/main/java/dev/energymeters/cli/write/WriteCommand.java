package dev.energymeters.cli.write;

import static dev.energymeters.cli.write.WriteConsent.nothingWritten;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.CommandContext.Connected;
import dev.energymeters.cli.command.ConnectionArguments;
import dev.energymeters.cli.command.Subcommand;
import dev.energymeters.cli.format.TextTable;
import dev.energymeters.cli.format.TextTable.Cell;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.cli.terminal.Terminal;
import dev.energymeters.cli.terminal.TextStyle;
import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.plc4x.java.api.exceptions.PlcInvalidTagException;
import org.apache.plc4x.java.api.messages.PlcWriteRequest;
import org.apache.plc4x.java.api.messages.PlcWriteResponse;
import org.apache.plc4x.java.api.types.PlcResponseCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "write",
        header = "Change a meter's settings, or give it a command.",
        description = "Asks before a destructive write: one that resets counters, changes the address, line settings,"
                + " passwords or what is counted, restarts a meter, or goes to all meters (address 0).",
        footer = """

                Examples:
                  energymeters write 192.0.2.10:502 NumberFormat=INTEGER
                  energymeters write COM3 --unit 33 ModbusAddress=7 --yes
                  energymeters write tcp://192.0.2.10 Password 'Location=Hall 2'""")
public final class WriteCommand implements Subcommand {

    @Mixin
    final ConnectionArguments connection = new ConnectionArguments();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "TAG=VALUE",
            description = "Written in this order. For a TAG alone, the value is asked for without being shown, or taken"
                    + " from a line of standard input.")
    List<String> assignments = List.of();

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask before a destructive write.")
    boolean yes;

    private final CommandContext context;

    public WriteCommand(CommandContext context) {
        this.context = context;
    }

    @Override
    public int run() {
        ConnectionUrl target = context.parse(connection.url());
        List<WriteReview> writes;
        List<MeterMove> moves;
        try {
            writes = writes();
            target = authorize(target, writes);
            moves = MeterMove.of(context, target, writes);
            MeterMove.requireFreeAddresses(moves);
        } catch (InterruptedException e) {
            throw new CommandExit(CommandExit.INTERRUPTED, "\nStopped. Nothing was written.");
        }
        PlcWriteResponse response = send(target, writes);
        int code = report(writes.stream().map(WriteReview::address).toList(), response);
        try {
            for (MeterMove move : moves) {
                if (!move.follow(write -> response.getResponseCode(write.address()) == PlcResponseCode.OK)) {
                    code = CommandExit.FAILED;
                }
            }
            return code;
        } catch (InterruptedException e) {
            throw new CommandExit(
                    CommandExit.INTERRUPTED, "Stopped after the write, before the meter was found again.");
        }
    }

    private PlcWriteResponse send(ConnectionUrl target, List<WriteReview> writes) {
        try (Connected meter = context.connect(target.toString())) {
            PlcWriteRequest.Builder request = meter.plc().writeRequestBuilder();
            writes.forEach(write -> request.addTagAddress(write.address(), write.address(), write.value()));
            return CommandContext.await(request.build().execute());
        } catch (InterruptedException e) {
            throw new CommandExit(CommandExit.INTERRUPTED, "Stopped. The meter may or may not have taken the write.");
        }
    }

    /** Every name is checked before any value is asked for. */
    private List<WriteReview> writes() throws InterruptedException {
        var values = new LinkedHashMap<String, Optional<String>>();
        for (String assignment : assignments) {
            String[] sides = assignment.split("=", 2);
            String tag = tagIn(sides, values.size() + 1);
            if (values.put(tag, sides.length == 2 ? Optional.of(sides[1]) : Optional.empty()) != null) {
                throw nothingWritten(tag + " is given twice.");
            }
        }
        var writes = new ArrayList<WriteReview>();
        for (Map.Entry<String, Optional<String>> typed : values.entrySet()) {
            String value = typed.getValue().isPresent() ? typed.getValue().get() : ask(typed.getKey());
            writes.add(new WriteReview(context.families(), typed.getKey(), value));
        }
        return writes;
    }

    private String tagIn(String[] sides, int position) {
        try {
            return context.driver().prepareTag(sides[0]).getAddressString();
        } catch (PlcInvalidTagException e) {
            // A word alone is not quoted, because it may be a password that lost its equals sign.
            throw nothingWritten(
                    sides.length == 2
                            ? String.valueOf(e.getMessage())
                            : "Assignment " + position + " is neither TAG=VALUE nor the name of a tag.");
        }
    }

    private String ask(String tag) throws InterruptedException {
        Terminal terminal = context.terminal();
        Optional<String> value =
                terminal.isInteractive(Terminal.Stream.IN) ? terminal.readHidden(tag + ": ") : terminal.readLine();
        return value.orElseThrow(() -> nothingWritten("There is no value for " + tag + "."));
    }

    /** The connection to write through. It has more rights than the user's only after the user has agreed. */
    private ConnectionUrl authorize(ConnectionUrl target, List<WriteReview> writes) throws InterruptedException {
        var consent = new WriteConsent(context, target, writes);
        boolean restricted = !target.options()
                .given(ConnectionOption.WRITE_ACCESS)
                .orElse("all")
                .equalsIgnoreCase("all");
        if (restricted || !consent.isNeeded()) {
            return target;
        }
        if (!yes) {
            consent.obtain();
        }
        return target.with(ConnectionOption.WRITE_ACCESS, "all");
    }

    private int report(List<String> tags, PlcWriteResponse response) {
        var table = new TextTable();
        for (String tag : tags) {
            PlcResponseCode code = response.getResponseCode(tag);
            table.row(List.of(
                    Cell.of(tag), Cell.of(code.name(), code == PlcResponseCode.OK ? TextStyle.GOOD : TextStyle.BAD)));
        }
        context.print(table);
        List<String> failed = tags.stream()
                .filter(tag -> response.getResponseCode(tag) != PlcResponseCode.OK)
                .toList();
        failed.stream()
                .map(tag -> String.valueOf(response.getTagMetadata(tag).getValue(EnergyMetersDriver.ERROR)))
                .distinct()
                .forEach(context::note);
        return failed.isEmpty() ? CommandExit.OK : CommandExit.FAILED;
    }
}
