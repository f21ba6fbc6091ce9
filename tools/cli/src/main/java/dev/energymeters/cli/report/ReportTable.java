package dev.energymeters.cli.report;

import static java.util.stream.Collectors.joining;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.format.TextTable;
import dev.energymeters.cli.format.TextTable.Cell;
import dev.energymeters.cli.terminal.TextStyle;
import dev.energymeters.consumption.internal.calculation.Consumption;
import dev.energymeters.consumption.internal.calculation.PeriodLength;
import dev.energymeters.consumption.internal.calculation.Quality;
import dev.energymeters.consumption.internal.report.ReportQuery;
import dev.energymeters.consumption.internal.report.ReportSeries;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A report for people: a table with bars for each counter. */
final class ReportTable {
    private static final int BAR_WIDTH = 24;
    private static final String EIGHTHS = " ▏▎▍▌▋▊▉";

    private final CommandContext context;
    private final DateTimeFormatter period;
    private final DateTimeFormatter peakTime;
    private final int decimals;
    private boolean isFirst = true;

    ReportTable(CommandContext context, ReportQuery query) {
        this.context = context;
        // The offset tells the two hours apart that a night in autumn has twice.
        this.period = formatter(
                query,
                switch (query.per()) {
                    case MONTH -> "uuuu-MM";
                    case DAY -> "uuuu-MM-dd";
                    case HOUR, QUARTER_HOUR -> "uuuu-MM-dd HH:mm xxx";
                });
        this.peakTime = formatter(query, query.per() == PeriodLength.MONTH ? "MM-dd HH:mm" : "HH:mm");
        this.decimals = query.per() == PeriodLength.MONTH || query.per() == PeriodLength.DAY ? 2 : 3;
    }

    void print(ReportSeries series) {
        String unit = series.counter().unit();
        String labels = series.labels().values().stream()
                .filter(label -> !label.isEmpty())
                .collect(joining(", "));
        if (!isFirst) {
            context.out().line("");
        }
        isFirst = false;
        context.print(new TextTable()
                .heading((series.name().isEmpty() ? "(no label)" : series.name())
                        + (labels.isEmpty() ? "" : " (" + labels + ")") + ": "
                        + series.counter().tag()));
        double most = series.rows().stream()
                .map(row -> row.consumption().used())
                .filter(Objects::nonNull)
                .mapToDouble(used -> Math.abs(used.doubleValue()))
                .max()
                .orElse(0);
        Consumption total = series.rows().stream()
                .map(ReportSeries.Row::consumption)
                .reduce(Consumption::then)
                .orElse(Consumption.UNKNOWN);
        List<Cell> header = List.of(
                Cell.of("PERIOD", TextStyle.BOLD),
                Cell.right(unit, TextStyle.BOLD),
                Cell.of(""),
                Cell.right("PEAK k" + unit.replaceAll("^[kMG]|h$", ""), TextStyle.BOLD),
                Cell.of("AT", TextStyle.BOLD),
                Cell.of("QUALITY", TextStyle.BOLD),
                Cell.of("NOTE", TextStyle.BOLD));
        List<Cell> footer = List.of(
                Cell.of("Total", TextStyle.BOLD),
                Cell.right(rounded(total.used()), TextStyle.BOLD),
                Cell.of(""),
                Cell.of(""),
                Cell.of(""),
                cellOf(total.quality()));
        // Printed while it is made, as years of quarter-hours would fill the heap.
        int[] widths = {
            period.format(Instant.EPOCH).length(),
            Math.max(10, footer.get(1).text().length()),
            BAR_WIDTH,
            9,
            peakTime.format(Instant.EPOCH).length(),
            10,
            0
        };
        line(header, widths);
        series.rows().forEach(row -> line(cells(series, row, most), widths));
        if (series.rows().size() > 1) {
            line(footer, widths);
        }
    }

    private List<Cell> cells(ReportSeries series, ReportSeries.Row row, double most) {
        Consumption consumption = row.consumption();
        BigDecimal used = consumption.used();
        BigDecimal peak = series.peakOf(row);
        return List.of(
                Cell.of(period.format(Instant.ofEpochMilli(row.from()))),
                Cell.right(rounded(used), TextStyle.PLAIN),
                Cell.of(used == null || most == 0 ? "" : bar(Math.abs(used.doubleValue()) / most), TextStyle.GRAPH),
                Cell.right(rounded(peak), TextStyle.PLAIN),
                Cell.of(
                        peak == null ? "" : peakTime.format(Instant.ofEpochMilli(consumption.peakAt())),
                        TextStyle.FAINT),
                cellOf(consumption.quality()),
                Cell.of(String.join("; ", consumption.notes())));
    }

    private static Cell cellOf(Quality quality) {
        return Cell.of(
                quality.word(),
                switch (quality) {
                    case MEASURED -> TextStyle.FAINT;
                    case ESTIMATED -> TextStyle.PLAIN;
                    case INCOMPLETE -> TextStyle.BAD;
                });
    }

    private void line(List<Cell> cells, int[] widths) {
        context.out().line(TextTable.line(cells, widths, context.color()));
    }

    private String rounded(@Nullable BigDecimal number) {
        return number == null
                ? "-"
                : number.setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
    }

    private static String bar(double share) {
        int eighths = (int) Math.ceil(share * BAR_WIDTH * EIGHTHS.length());
        return ("█".repeat(eighths / EIGHTHS.length()) + EIGHTHS.charAt(eighths % EIGHTHS.length())).strip();
    }

    private static DateTimeFormatter formatter(ReportQuery query, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(query.zone());
    }
}
