package dev.energymeters.cli;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.ListenAddress;
import dev.energymeters.cli.command.RepeatCount;
import dev.energymeters.cli.command.Subcommand;
import dev.energymeters.cli.command.UnitIds;
import dev.energymeters.cli.poll.PollCommand;
import dev.energymeters.cli.read.ReadCommand;
import dev.energymeters.cli.read.WatchCommand;
import dev.energymeters.cli.registers.RegistersCommand;
import dev.energymeters.cli.report.ReportCommand;
import dev.energymeters.cli.scan.ScanCommand;
import dev.energymeters.cli.simulate.DemoCommand;
import dev.energymeters.cli.simulate.SimulateCommand;
import dev.energymeters.cli.tags.TagsCommand;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.cli.terminal.DriverLog;
import dev.energymeters.cli.terminal.StandardOutput;
import dev.energymeters.cli.terminal.Terminal;
import dev.energymeters.cli.write.WriteCommand;
import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.plc4x.internal.family.FamilyRegistry;
import dev.energymeters.readings.internal.meterlist.MeterListException;
import dev.energymeters.readings.internal.meterlist.PollIntervals;
import dev.energymeters.spi.internal.SafeText;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** Parses the arguments, runs one command, and turns whatever ends it into a message and an exit code. */
@Command(
        name = "energymeters",
        description = "Finds, reads and logs Modbus energy meters by name.",
        optionListHeading = "%n",
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        footer = """

                Examples:
                  energymeters demo
                  energymeters scan /dev/ttyUSB0 --auto --format csv > meters.csv
                  energymeters read 192.0.2.10:502 --unit 3
                  energymeters poll meters.csv --history history.db
                  energymeters report history.db --per month

                Exit codes: 0 all good, 1 a tag or meter failed, 2 bad usage or file,
                3 cannot connect. 'energymeters COMMAND --help' tells more.""")
final class RootCommand {

    /** A mistyped command line is quoted, and may have a database's URL in it. */
    private static final Pattern PASSWORD =
            Pattern.compile("(?i)(://[^\\s:/@']*:)[^\\s/]+(?=@)|([?&](?:p|password|token)=)[^\\s&']+");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 100,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(
            names = "--trace",
            scope = ScopeType.INHERIT,
            order = 99,
            description = "Show every frame in hex on standard error.")
    boolean trace;

    private final CommandContext context;

    RootCommand(Terminal terminal) {
        context = new CommandContext(
                terminal, new StandardOutput(terminal), new EnergyMetersDriver(), FamilyRegistry.installed());
    }

    int run(String... args) {
        try {
            int code = execute(commandLine().parseArgs(withHelpAsFlag(args)));
            context.out().flush();
            return code;
        } catch (ParameterException e) {
            return fail(CommandExit.USAGE, UsageErrors.explain(e));
        } catch (MeterListException e) {
            return fail(CommandExit.USAGE, String.valueOf(e.getMessage()));
        } catch (CommandExit e) {
            return fail(e.code(), e.sentence());
        } catch (InterruptedException e) {
            return CommandExit.INTERRUPTED;
        }
    }

    /** Other tools have a command for it, as in {@code help read}. */
    private static String[] withHelpAsFlag(String[] args) {
        return args.length > 0 && args[0].equals("help")
                ? Stream.concat(Arrays.stream(args).skip(1), Stream.of("--help"))
                        .toArray(String[]::new)
                : args;
    }

    private CommandLine commandLine() {
        var commandLine = new CommandLine(this)
                .addSubcommand(new DemoCommand(context))
                .addSubcommand(new ScanCommand(context))
                .addSubcommand(new ReadCommand(context))
                .addSubcommand(new WatchCommand(context))
                .addSubcommand(new PollCommand(context))
                .addSubcommand(new ReportCommand(context))
                .addSubcommand(new WriteCommand(context))
                .addSubcommand(new RegistersCommand(context))
                .addSubcommand(new TagsCommand(context))
                .addSubcommand(new SimulateCommand(context))
                .addSubcommand(new CompletionCommand(context))
                .registerConverter(Duration.class, converter(PollIntervals::parse))
                .registerConverter(UnitIds.class, converter(UnitIds::parse))
                .registerConverter(ListenAddress.class, converter(ListenAddress::parse))
                .registerConverter(RepeatCount.class, converter(RepeatCount::parse))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false);
        commandLine
                .getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec()
                        .usageMessage()
                        .sortOptions(false)
                        .synopsisHeading("%nUsage: ")
                        .descriptionHeading("%n")
                        .parameterListHeading("%n")
                        .abbreviateSynopsis(true)
                        .longOptionsMaxWidth(26));
        return commandLine;
    }

    private int execute(ParseResult parsed) throws InterruptedException {
        ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        if (version) {
            context.out().line("energymeters " + CommandContext.version());
            return CommandExit.OK;
        }
        if (help) {
            context.out().print(usage(chosen, context.color()));
            return CommandExit.OK;
        }
        if (!(chosen.commandSpec().userObject() instanceof Subcommand command)) {
            return fail(CommandExit.USAGE, usage(chosen, false));
        }
        try (var log = new DriverLog(context.terminal().err())) {
            // First, or the driver's own warnings would repeat these.
            context.driver().catalogProblems().forEach(context::note);
            context.families().problems();
            log.show(trace, command.logsOutages());
            return command.run();
        }
    }

    private static String usage(ParseResult of, boolean color) {
        return of.commandSpec()
                .commandLine()
                .getUsageMessage(color ? Ansi.ON : Ansi.OFF)
                .stripLeading();
    }

    private int fail(int code, String message) {
        PASSWORD.matcher(message)
                .replaceAll("$1$2***")
                .lines()
                .map(SafeText::printable)
                .forEach(context.terminal().err()::println);
        return code;
    }

    /** Shows a parser's sentence as it is, where picocli would add the exception's class. */
    private static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }
}
