package dev.energymeters.cli.scan;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.ConnectionArguments;
import dev.energymeters.cli.command.Parities;
import dev.energymeters.cli.command.Subcommand;
import dev.energymeters.cli.command.UnitIds;
import dev.energymeters.cli.diagnosis.LinkSymptoms;
import dev.energymeters.cli.format.FormatOption;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.plc4x.internal.link.LineSettings;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "scan",
        header = "Find the meters on a serial line or behind a gateway.",
        description = "Only reads, and only from the endpoint given. Its CSV is a meter list for poll.",
        footer = """

                Examples:
                  energymeters scan /dev/ttyUSB0 --auto
                  energymeters scan COM3 --baud-rates 9600,19200
                  energymeters scan gateway:4196 --framing rtu -f csv > meters.csv""")
public final class ScanCommand implements Subcommand {

    private static final UnitIds ALL_UNITS = UnitIds.parse("1-247");

    @Mixin
    final ConnectionArguments connection = new ConnectionArguments();

    @Option(
            names = "--units",
            paramLabel = "RANGES",
            description = "The addresses to try, such as 1-10,33. Default: 1-247.")
    @Nullable
    UnitIds units;

    @Option(
            names = "--auto",
            description = "Also try both kinds of gateway, or the usual settings of a serial line, most likely first.")
    boolean auto;

    @Option(
            names = "--baud-rates",
            split = ",",
            paramLabel = "RATE",
            description = "Try each of these on a serial port. Default: the connection's.")
    List<String> baudRates = List.of();

    @Option(
            names = "--parities",
            split = ",",
            paramLabel = "PARITY",
            completionCandidates = Parities.class,
            description = "Try each of these on a serial port: ${COMPLETION-CANDIDATES}.")
    List<String> parities = List.of();

    @Option(
            names = "--thorough",
            description = "Ask each address in the way of every family. Slower, but finds a meter that ignores what it"
                    + " does not know.")
    boolean thorough;

    @Mixin
    final FormatOption format = new FormatOption();

    private final CommandContext context;

    public ScanCommand(CommandContext context) {
        this.context = context;
    }

    @Override
    public int run() throws InterruptedException {
        ConnectionUrl bus = context.parse(connection.url());
        List<Integer> addresses = addresses(bus);
        var scanner = new UnitScanner(context, thorough);
        var sweep = new BusSweep(context, scanner, new ScanResultWriter(context, format.chosen));
        List<ConnectionUrl> lines = settingsToTry(bus);
        if (auto) {
            var usual = new UsualSettings(context.models().stream()
                    .flatMap(model -> model.factorySettings().stream())
                    .toList());
            sweep.tryLikeliestFirst(
                    distinct(lines.stream().flatMap(line -> usual.variantsOf(line).stream())),
                    addresses,
                    usual.likeliestOf(addresses, bus));
        } else {
            sweep.tryAll(lines, addresses);
        }
        return conclude(bus, sweep, scanner.symptoms());
    }

    private List<Integer> addresses(ConnectionUrl bus) {
        if (!connection.hasUnitFlag()) {
            return Objects.requireNonNullElse(units, ALL_UNITS).addresses();
        }
        if (units != null || bus.unit() == 0) {
            throw new CommandExit(CommandExit.USAGE, "Give either --unit, from 1, or --units.");
        }
        return List.of(bus.unit());
    }

    private List<ConnectionUrl> settingsToTry(ConnectionUrl bus) {
        if (!bus.line().direct() && !(baudRates.isEmpty() && parities.isEmpty())) {
            throw new CommandExit(
                    CommandExit.USAGE,
                    "--baud-rates and --parities are for serial ports. A gateway has its own settings for them.");
        }
        List<ConnectionUrl> atEachRate = vary(List.of(bus), ConnectionOption.BAUD_RATE, baudRates);
        return vary(
                atEachRate,
                ConnectionOption.PARITY,
                parities.stream().map(Parities::inFull).toList());
    }

    private List<ConnectionUrl> vary(List<ConnectionUrl> lines, ConnectionOption option, List<String> values) {
        try {
            return values.isEmpty()
                    ? lines
                    : distinct(lines.stream()
                            .flatMap(line -> values.stream().map(value -> line.with(option, value.strip()))));
        } catch (IllegalArgumentException e) {
            throw new CommandExit(CommandExit.USAGE, e);
        }
    }

    private static List<ConnectionUrl> distinct(Stream<ConnectionUrl> lines) {
        var byLine = new LinkedHashMap<LineSettings, ConnectionUrl>();
        lines.forEach(each -> byLine.putIfAbsent(each.line(), each));
        return List.copyOf(byLine.values());
    }

    private int conclude(ConnectionUrl bus, BusSweep sweep, LinkSymptoms symptoms) {
        long meters = sweep.found().stream().filter(ScanResult::isMeter).count();
        long others = sweep.found().size() - meters;
        if (meters > 0 || others == 0) {
            context.note(meters == 0 ? "Found no meter." : "Found " + meters + (meters == 1 ? " meter." : " meters."));
        }
        if (others > 0) {
            context.note(others + (others == 1 ? " device answers, but was" : " devices answer, but were")
                    + " not identified. 'energymeters registers' shows what any device holds.");
        }
        if (!sweep.skipped().isEmpty() && !sweep.found().isEmpty()) {
            context.note("Most addresses were not tried with " + String.join(" or ", sweep.skipped())
                    + ". If a meter is missing, scan with --baud-rates and --parities.");
        }
        if (!sweep.refusals().isEmpty()) {
            context.note("The port could not be opened with " + String.join(" or ", sweep.refusals()) + ".");
        }
        if (symptoms.blamesGateway()) {
            context.note(symptoms.gatewayFault());
        } else if (sweep.found().isEmpty()) {
            advise(bus, symptoms);
        } else if (symptoms.badFrames() > 0 && !auto) {
            context.note("Some replies were garbled. Two meters may share an address, or have other line settings.");
        }
        return meters == 0 ? CommandExit.FAILED : CommandExit.OK;
    }

    private void advise(ConnectionUrl bus, LinkSymptoms symptoms) {
        context.note(symptoms.summary(bus));
        symptoms.causes(bus).forEach(context::note);
        if (!auto) {
            context.note("- Scan with --auto, which tries "
                    + (bus.line().direct() ? "the factory settings of the known meters." : "both kinds of gateway."));
        }
        if (bus.line().direct()) {
            context.note("- Try other line settings: --baud-rates 9600,19200,38400 --parities none,even,odd.");
        }
        if (!thorough && symptoms.badFrames() == 0) {
            context.note("- Add --thorough, for devices that ignore a request that they do not know.");
        }
    }
}
