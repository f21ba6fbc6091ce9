package dev.energymeters.cli.registers;

import static java.util.Objects.requireNonNullElse;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.CommandContext.Connected;
import dev.energymeters.cli.command.ConnectionArguments;
import dev.energymeters.cli.command.Subcommand;
import dev.energymeters.cli.diagnosis.LinkSymptoms;
import dev.energymeters.cli.diagnosis.SilenceAdvice;
import dev.energymeters.cli.format.FormatOption;
import dev.energymeters.cli.format.OutputFormat;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.cli.terminal.ProgressBar;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.spi.Table;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.ModbusProfile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "registers",
        header = "Show raw registers as hex, integers, floats and text.",
        description =
                "Addresses are those on the wire, from 0. A 32-bit number takes the next register as its low word,"
                        + " or as its high word where it says swapped. Without a range, it dumps all readable registers of a"
                        + " known meter, but no secrets.",
        footer = """

                Examples:
                  energymeters registers /dev/ttyUSB0 holding 4267 8
                  energymeters registers 192.0.2.10:502 --unit 33 input 0x69 2
                  energymeters registers 192.0.2.10:502 --unit 33 > dump.txt""")
public final class RegistersCommand implements Subcommand {

    private static final int ADDRESSES = 0x10000;
    private static final Pattern NUMBER = Pattern.compile("(?i)(\\d{1,8})|0x(\\p{XDigit}{1,6})");
    private static final Map<String, Table> TABLES =
            new TreeMap<>(Map.of("holding", Table.HOLDING, "input", Table.INPUT));

    @Mixin
    final ConnectionArguments connection = new ConnectionArguments();

    @Parameters(index = "1", arity = "0..1", paramLabel = "holding|input", description = "Function code 3 or 4.")
    @Nullable
    String table;

    @Parameters(index = "2", arity = "0..1", paramLabel = "FIRST", description = "Such as 4267 or 0x10AB.")
    @Nullable
    String first;

    @Parameters(
            index = "3",
            arity = "0..1",
            paramLabel = "COUNT",
            description = "Default: 1, or 2 from a device that gives only pairs.")
    @Nullable
    String count;

    @Mixin
    final FormatOption format = new FormatOption();

    private final CommandContext context;
    private @Nullable RegisterReply firstFailure;

    public RegistersCommand(CommandContext context) {
        this.context = context;
    }

    @Override
    public int run() throws InterruptedException {
        ConnectionUrl meter = context.parse(connection.url()).with(ConnectionOption.FAILED_TAGS, "code");
        Optional<RegisterRange> asked = Optional.ofNullable(table).map(this::range);
        try (Connected device = context.connect(meter.toString())) {
            List<RegisterRange> reads = asked.isPresent()
                    ? split(count == null ? orItsPair(asked.get(), device) : asked.get(), longestRead(meter))
                    : beginDump(meter, device);
            Optional<RegisterReply> unanswered = show(reads, device);
            if (unanswered.isPresent()) {
                SilenceAdvice.give(context, meter, unanswered.get().error());
                return CommandExit.FAILED;
            }
        }
        // In a dump, what the meter refuses is part of what is to be learned.
        if (asked.isEmpty() || firstFailure == null) {
            return CommandExit.OK;
        }
        context.note(firstFailure.error());
        wireAddressOf(asked.get().address())
                .ifPresent(meant -> context.note("If the manual numbers registers from 30001 or 40001, try: " + meant));
        return CommandExit.FAILED;
    }

    /** An Eastron refuses half a value, or gives its type code in place of it. */
    private RegisterRange orItsPair(RegisterRange single, Connected device) throws InterruptedException {
        RegisterReply alone = RegisterReply.of(device.plc(), single);
        if (single.end() == ADDRESSES || !LinkSymptoms.isOnline(device.plc())) {
            device.endBackOff();
            return single;
        }
        var pair = new RegisterRange(single.table(), single.address(), 2);
        RegisterReply together = RegisterReply.of(device.plc(), pair);
        if (together.isOk() && !alone.isOk()) {
            context.note("The device refuses this register alone, so it is read with the next.");
            return pair;
        }
        if (together.isOk() && !together.words().get(0).equals(alone.words().get(0))) {
            context.note(
                    "Read with the next, this register holds something else. Some meters give their values only in pairs: try a COUNT of 2.");
        }
        return single;
    }

    /** Returns the last read that went unanswered, if any did. */
    private Optional<RegisterReply> show(List<RegisterRange> reads, Connected device) throws InterruptedException {
        var writer = new RegisterWriter(context, format.chosen);
        try (var progress = new ProgressBar(context.terminal(), reads.size(), System::nanoTime)) {
            var reader = new RegisterReader(device.plc(), reply -> {
                progress.erase();
                writer.write(reply);
                if (!reply.isOk() && firstFailure == null) {
                    firstFailure = reply;
                }
            });
            boolean goesOn = true;
            for (int i = 0; goesOn && i < reads.size(); i++) {
                progress.step(reads.get(i).toString());
                goesOn = reader.read(reads.get(i));
            }
            progress.erase();
            String prefix = goesOn ? "Left out " : "Stopped at ";
            reader.lastUnanswered().ifPresent(reply -> context.note(prefix + reply.range() + ". " + reply.error()));
            return reader.lastUnanswered();
        }
    }

    /** What a manual means by a number such as 40001, whose first digit names the table. */
    private static Optional<String> wireAddressOf(int number) {
        int position = number % 10_000;
        return Optional.ofNullable(Map.of(3, "input ", 4, "holding ").get(number / 10_000))
                .filter(table -> position > 0)
                .map(table -> table + (position - 1));
    }

    private List<RegisterRange> beginDump(ConnectionUrl meter, Connected device) throws InterruptedException {
        MeterDump dump = MeterDump.of(context, meter, device.plc());
        if (format.chosen == OutputFormat.TABLE) {
            dump.printHeading();
        }
        return dump.reads(longestRead(meter));
    }

    private static int longestRead(ConnectionUrl meter) {
        return meter.options()
                .given(ConnectionOption.MAX_REGISTERS)
                .map(Integer::parseInt)
                .orElse(ModbusProfile.MOST_READ);
    }

    private RegisterRange range(String name) {
        Table chosen = TABLES.get(SafeText.lower(name).replaceFirst("-registers?$", ""));
        if (chosen == null) {
            throw new CommandExit(CommandExit.USAGE, SafeText.quote(name) + " is neither holding nor input.");
        }
        if (first == null) {
            throw new CommandExit(
                    CommandExit.USAGE, "Give the first address, as in: " + SafeText.lower(name) + " 0 10");
        }
        int address = number("FIRST", first, 0, ADDRESSES - 1);
        return new RegisterRange(
                chosen, address, number("COUNT", requireNonNullElse(count, "1"), 1, ADDRESSES - address));
    }

    private static int number(String what, String text, int least, int most) {
        Matcher digits = NUMBER.matcher(text);
        if (digits.matches()) {
            int value = digits.group(1) != null ? Integer.parseInt(text) : Integer.parseInt(digits.group(2), 16);
            if (value >= least && value <= most) {
                return value;
            }
        }
        throw new CommandExit(
                CommandExit.USAGE,
                what + " takes a number from " + least + " to " + most + ", not " + SafeText.quote(text) + ".");
    }

    /** Into reads of an even length, so that pairs of registers stay together. */
    private static List<RegisterRange> split(RegisterRange range, int longestRead) {
        int step = range.count() <= longestRead ? range.count() : Math.max(1, longestRead / 2 * 2);
        return IntStream.iterate(range.address(), address -> address < range.end(), address -> address + step)
                .mapToObj(address -> new RegisterRange(range.table(), address, Math.min(step, range.end() - address)))
                .toList();
    }
}
