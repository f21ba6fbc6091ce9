package dev.energymeters.cli.web;

import static java.util.function.Predicate.not;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.energymeters.consumption.internal.calculation.Consumption;
import dev.energymeters.consumption.internal.report.ReportSeries;
import dev.energymeters.readings.internal.Reading;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes what the page's script fetches. Values are text, since a browser's numbers would round a counter. Ages are
 * worked out here, since a visitor's clock may be wrong.
 */
final class PageJson {

    /** What a phone draws without stalling. */
    private static final int MOST_TILES = 2000;

    private final JsonGenerator json;
    private final Instant now;

    PageJson(JsonGenerator json, Instant now) {
        this.json = json;
        this.now = now;
    }

    /** {@code totals} is null without a history. */
    void overview(MeterOverview overview, @Nullable Map<String, PageReports.Totals> totals) throws IOException {
        json.writeStartObject();
        json.writeObjectFieldStart("counts");
        for (MeterCondition state : MeterCondition.values()) {
            json.writeNumberField(state.key(), overview.counts().getOrDefault(state, 0L));
        }
        json.writeEndObject();
        json.writeNumberField("total", overview.meters());
        json.writeNumberField("matching", overview.matching().size());
        json.writeNumberField("page", overview.page());
        json.writeNumberField("pageSize", MeterOverview.ROWS_ON_A_PAGE);
        json.writeBooleanField("hasHistory", totals != null);
        json.writeArrayFieldStart("map");
        for (MeterOverview.OverviewRow row : overview.matching()
                .subList(0, Math.min(MOST_TILES, overview.matching().size()))) {
            json.writeArray(
                    new String[] {row.snapshot().meter().name(), row.state().key()}, 0, 2);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("meters");
        for (MeterOverview.OverviewRow row : overview.shown()) {
            json.writeStartObject();
            summary(row.snapshot(), row.state(), totals);
            if (row.state() == MeterCondition.BUS_DOWN) {
                json.writeStringField("bus", row.snapshot().bus());
                json.writeNumberField("behind", row.meters());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    void meter(
            MeterSnapshot snapshot,
            PowerHistory history,
            List<Reading> linkHealth,
            @Nullable Map<String, PageReports.Totals> totals)
            throws IOException {
        json.writeStartObject();
        summary(snapshot, snapshot.state(now), totals);
        json.writeBooleanField("hasHistory", totals != null);
        json.writeStringField("connection", snapshot.meter().connection());
        json.writeNumberField("interval", snapshot.interval().toMillis());
        json.writeNumberField("now", now.toEpochMilli());
        json.writeArrayFieldStart("readings");
        for (Reading reading : snapshot.readings()) {
            reading(snapshot, reading);
        }
        json.writeEndArray();
        json.writeObjectFieldStart("link");
        for (Reading reading : linkHealth) {
            json.writeStringField(reading.tag(), shown(reading));
        }
        json.writeEndObject();
        history(history);
        json.writeEndObject();
    }

    void consumption(Optional<ReportSeries> series, ZoneId zone) throws IOException {
        json.writeStartObject();
        json.writeStringField("tag", series.map(each -> each.counter().tag()).orElse(""));
        json.writeArrayFieldStart("periods");
        for (ReportSeries.Row row : series.map(ReportSeries::rows).orElse(List.of())) {
            json.writeStartObject();
            json.writeStringField(
                    "from",
                    LocalDate.ofInstant(Instant.ofEpochMilli(row.from()), zone).toString());
            json.writeStringField("value", used(row.consumption()));
            json.writeStringField("quality", row.consumption().quality().word());
            json.writeStringField("note", String.join("; ", row.consumption().notes()));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static @Nullable String used(Consumption consumption) {
        BigDecimal used = consumption.used();
        return used == null ? null : used.toPlainString();
    }

    private void summary(MeterSnapshot snapshot, MeterCondition state, @Nullable Map<String, PageReports.Totals> totals)
            throws IOException {
        json.writeStringField("name", snapshot.meter().name());
        json.writeStringField("state", state.key());
        headline("power", snapshot, snapshot.power());
        headline("energy", snapshot, snapshot.energy());
        Optional<Reading> failed =
                snapshot.readings().stream().filter(not(Reading::isOk)).findFirst();
        if (failed.isPresent()) {
            json.writeStringField("error", failed.get().error());
        }
        Optional<Reading> discontinuity = snapshot.recentDiscontinuity(now);
        if (discontinuity.isPresent()) {
            json.writeStringField("change", discontinuity.get().text());
            json.writeNumberField(
                    "changeAge",
                    Duration.between(discontinuity.get().timestamp(), now).toSeconds());
        }
        PageReports.Totals own =
                totals == null ? null : totals.get(snapshot.meter().name());
        if (own != null) {
            json.writeStringField("today", used(own.today()));
            json.writeStringField("month", used(own.month()));
        }
        json.writeArrayFieldStart("labels");
        for (Map.Entry<String, String> label : snapshot.meter().labels().entrySet()) {
            json.writeArray(new String[] {label.getKey(), label.getValue()}, 0, 2);
        }
        json.writeEndArray();
    }

    private void headline(String field, MeterSnapshot snapshot, Optional<Reading> reading) throws IOException {
        if (reading.isPresent()) {
            json.writeFieldName(field);
            reading(snapshot, reading.get());
        }
    }

    private void reading(MeterSnapshot snapshot, Reading reading) throws IOException {
        json.writeStartObject();
        json.writeStringField("tag", reading.tag());
        Optional<Reading> last = snapshot.lastValue(reading);
        if (last.isPresent()) {
            Reading good = last.get();
            json.writeStringField(good.value() == null ? "text" : "value", shown(good));
            json.writeStringField("unit", good.unit());
            json.writeNumberField("age", Duration.between(good.timestamp(), now).toSeconds());
            json.writeBooleanField("stale", !reading.isOk() || snapshot.isOverdue(good, now));
        }
        if (!reading.isOk()) {
            json.writeStringField("status", reading.status().name());
            json.writeStringField("error", reading.error());
        }
        json.writeEndObject();
    }

    private void history(PowerHistory history) throws IOException {
        json.writeNumberField("step", history.stepMillis());
        json.writeArrayFieldStart("history");
        for (PowerHistory.PowerPoint point : history.hourBefore(now)) {
            json.writeStartArray();
            json.writeNumber(point.epochMillis());
            if (Double.isFinite(point.watts())) {
                json.writeNumber(point.watts());
            } else {
                json.writeNull();
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    private static @Nullable String shown(Reading reading) {
        BigDecimal value = reading.value();
        return value == null ? reading.text() : value.toPlainString();
    }
}
