package dev.energymeters.cli.report;

import static java.util.stream.Collectors.joining;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.Subcommand;
import dev.energymeters.cli.format.FormatOption;
import dev.energymeters.cli.format.OutputFormat;
import dev.energymeters.cli.format.RecordWriter;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.consumption.internal.calculation.PeriodLength;
import dev.energymeters.consumption.internal.history.HistoryFile;
import dev.energymeters.consumption.internal.history.HistorySource;
import dev.energymeters.consumption.internal.report.Report;
import dev.energymeters.consumption.internal.report.ReportFields;
import dev.energymeters.consumption.internal.report.ReportQuery;
import dev.energymeters.consumption.internal.report.ReportSeries;
import dev.energymeters.consumption.internal.source.CounterChoice;
import dev.energymeters.consumption.internal.source.CounterSource;
import dev.energymeters.consumption.internal.source.PostgresReadings;
import dev.energymeters.consumption.internal.source.ReadingFiles;
import dev.energymeters.consumption.internal.source.SourceException;
import dev.energymeters.outputs.internal.postgres.PostgresDestination;
import dev.energymeters.outputs.internal.server.Credentials;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.OutputSetupException;
import dev.energymeters.outputs.internal.server.TrustedAuthorities;
import dev.energymeters.readings.internal.meterlist.TagLists;
import dev.energymeters.spi.internal.SafeText;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        header = "Tell how much each meter has used, by day, month, hour or quarter-hour.",
        description = "Glitches are ignored, and a reset or a new meter is never billed. Each row says whether it is"
                + " measured, estimated or incomplete.",
        footer = """

                Examples:
                  energymeters report history.db
                  energymeters report history.db --per month --by site --format csv
                  energymeters report readings.csv --per 15min --from 2026-03-01 --to 2026-03-01
                  energymeters report postgresql://me@db/energy --from 2026-01 --to 2026-03""")
public final class ReportCommand implements Subcommand {
    private static final Pattern DAY_OR_MONTH = Pattern.compile("(19[7-9]\\d|2[01]\\d\\d)-\\d\\d(-\\d\\d)?");
    private static final int MOST_NAMED = 5;

    @Parameters(
            paramLabel = "SOURCE",
            description = "A history file, a postgresql:// URL, or a JSON or CSV file that poll wrote.")
    String source = "";

    @Option(names = "--per", paramLabel = "PERIOD", description = "15min, hour, day or month. Default: day.")
    String per = "day";

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "Whose days, such as Europe/Berlin. Default: this machine's.")
    @Nullable
    String zone;

    @Option(
            names = "--from",
            paramLabel = "DAY",
            description = "The first day or month, such as 2026-03-01 or 2026-03.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "DAY", description = "The last day or month, which is included.")
    @Nullable
    String to;

    @Option(
            names = "--tags",
            paramLabel = "TAGS",
            description = "Counters or globs, with commas. Default: ActiveEnergy and ActiveEnergyExport.")
    List<String> tags = new ArrayList<>();

    @Option(
            names = "--meters",
            paramLabel = "GLOB",
            description = "Only the meters whose names match, such as 'Flat *'.")
    List<String> meters = new ArrayList<>();

    @Option(names = "--by", paramLabel = "LABEL", description = "Sum the meters that share this label.")
    @Nullable
    String by;

    @Mixin
    FormatOption format = new FormatOption();

    private final CommandContext context;

    public ReportCommand(CommandContext context) {
        this.context = context;
    }

    @Override
    public int run() {
        ReportQuery query = query();
        try (CounterSource counters = open(query)) {
            var report = new Report(counters, query, 0);
            requireRows(report, query);
            Consumer<ReportSeries> printer = printer(report, query);
            report.forEachSeries(series -> {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CommandExit(CommandExit.INTERRUPTED, "");
                }
                printer.accept(series);
            });
            if (report.missesAllReadings()) {
                context.note("There are no readings of these days. Leave out --from and --to to see all.");
            }
            List<String> left = report.metersWithoutRows();
            if (!left.isEmpty()) {
                context.note("Left out, as they have none of these counters: " + some(left)
                        + ". --tags '*' shows all there are.");
            }
            return CommandExit.OK;
        } catch (SourceException e) {
            throw new CommandExit(CommandExit.USAGE, source + ": " + e.getMessage());
        }
    }

    private ReportQuery query() {
        LocalDate first = from == null ? null : day("--from", from, month -> month.atDay(1));
        LocalDate last = to == null ? null : day("--to", to, YearMonth::atEndOfMonth);
        if (first != null && last != null && first.isAfter(last)) {
            throw new CommandExit(CommandExit.USAGE, "--from " + from + " is after --to " + to + ".");
        }
        PeriodLength length = PeriodLength.named(per)
                .orElseThrow(() -> new CommandExit(
                        CommandExit.USAGE, "--per takes 15min, hour, day or month, not " + SafeText.quote(per) + "."));
        return new ReportQuery(
                CounterChoice.of(meters, TagLists.split(String.join(",", tags))),
                length,
                zone(),
                first,
                last,
                by == null ? null : SafeText.lower(by.strip()));
    }

    private ZoneId zone() {
        String typed = zone;
        if (typed == null) {
            return ZoneId.systemDefault();
        }
        try {
            return ZoneId.of(ZoneId.getAvailableZoneIds().stream()
                    .filter(typed::equalsIgnoreCase)
                    .findFirst()
                    .orElse(typed));
        } catch (DateTimeException e) {
            throw new CommandExit(
                    CommandExit.USAGE, SafeText.unknown("zone", typed, new TreeSet<>(ZoneId.getAvailableZoneIds())));
        }
    }

    private static LocalDate day(String option, String text, Function<YearMonth, LocalDate> ofMonth) {
        try {
            Matcher parts = DAY_OR_MONTH.matcher(text);
            if (parts.matches()) {
                return parts.group(2) == null ? ofMonth.apply(YearMonth.parse(text)) : LocalDate.parse(text);
            }
        } catch (DateTimeException e) {
            // Explained below.
        }
        throw new CommandExit(
                CommandExit.USAGE,
                option + " takes a day such as 2026-03-01 or a month such as 2026-03, not " + SafeText.quote(text)
                        + ".");
    }

    private CounterSource open(ReportQuery query) {
        try {
            if (source.matches("(?is)postgres(ql)?://.*")) {
                var database = new PostgresDestination(
                        source, new Credentials(System.getenv(), 1), TrustedAuthorities.OF_JAVA);
                return PostgresReadings.read(database, query.choice(), query.contextFrom(), query.contextTo());
            }
            Path file = Path.of(source);
            if (HistoryFile.isSqlite(file)) {
                return new HistorySource(file);
            }
            try (InputStream in = Files.isRegularFile(file) || !Files.exists(file)
                    ? Files.newInputStream(file)
                    : new FileInputStream(source)) {
                return ReadingFiles.read(in, query.choice(), context::note);
            }
        } catch (OutputSetupException | InvalidPathException e) {
            throw new CommandExit(
                    CommandExit.USAGE, String.valueOf(e.getMessage()).replace("--postgres", "the source"));
        } catch (DeliveryException e) {
            throw new CommandExit(
                    e.fault() == DeliveryException.Fault.OUTAGE ? CommandExit.CANNOT_CONNECT : CommandExit.USAGE,
                    source + ": " + e.reason());
        } catch (NoSuchFileException e) {
            throw new SourceException("There is no such file.");
        } catch (IOException e) {
            throw new SourceException(OutputSetupException.describe(e) + ".");
        }
    }

    private void requireRows(Report report, ReportQuery query) {
        if (report.meters().isEmpty()) {
            throw new SourceException(
                    meters.isEmpty()
                            ? "It has no readings yet."
                            : "It has no meter whose name matches " + some(meters) + ".");
        }
        if (report.metersWithoutRows().size() == report.meters().size()) {
            throw new SourceException("It has no value of the energy counters "
                    + some(tags.isEmpty() ? CounterChoice.USUAL_TAGS : tags) + ". --tags '*' shows all there are.");
        }
        String label = query.by();
        if (label != null && !report.labelNames().contains(label)) {
            throw new SourceException(
                    report.labelNames().isEmpty()
                            ? "Its meters have no labels to sum by."
                            : SafeText.unknown("label", label, report.labelNames()));
        }
    }

    private Consumer<ReportSeries> printer(Report report, ReportQuery query) {
        if (format.chosen == OutputFormat.TABLE) {
            return new ReportTable(context, query)::print;
        }
        var fields = new ReportFields(query, report.labelNames());
        RecordWriter records = RecordWriter.start(context.out(), format.chosen, fields.names());
        return series -> series.rows().forEach(row -> records.write(fields.of(series, row)));
    }

    private static String some(List<String> names) {
        return names.stream().limit(MOST_NAMED).map(SafeText::quote).collect(joining(", "))
                + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
    }
}
