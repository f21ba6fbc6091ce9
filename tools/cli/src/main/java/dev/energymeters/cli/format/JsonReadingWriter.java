package dev.energymeters.cli.format;

import dev.energymeters.cli.terminal.StandardOutput;
import dev.energymeters.outputs.internal.format.JsonText;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.spi.internal.BoundedCache;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Readings as JSON lines: the text that a {@link RecordWriter} makes of the {@link Reading#FIELDS} and labels, only
 * faster. Most of a line is the same as in the last one, or as for the last meter, and is kept as text.
 */
final class JsonReadingWriter implements ReadingWriter {
    private static final int MOST_TEXTS = 4096;

    private final StandardOutput out;
    private final List<String> labelNames;
    private final StringBuilder line = new StringBuilder();
    private final BoundedCache<String, String> quoted = new BoundedCache<>(MOST_TEXTS);

    // The start and the end of the last line, and what they were made of.
    private Instant timestamp = Instant.MIN;
    private String meter = "";
    private String start = "";
    private @Nullable Map<String, String> labels;
    private String end = "";

    JsonReadingWriter(StandardOutput out, List<String> labelNames) {
        this.out = out;
        this.labelNames = labelNames;
    }

    @Override
    public void write(Reading reading, Map<String, String> labels) {
        BigDecimal value = reading.value();
        line.setLength(0);
        line.append(startOf(reading))
                .append(recurring(reading.tag()))
                .append(",\"value\":")
                .append(value == null ? "null" : value.toPlainString())
                .append(",\"text\":")
                .append(rare(reading.text()))
                .append(",\"unit\":")
                .append(recurring(reading.unit()))
                .append(",\"status\":\"")
                .append(reading.status().name())
                .append("\",\"error\":")
                .append(rare(reading.error()))
                .append(endWith(labels));
        out.print(line);
    }

    private String startOf(Reading reading) {
        if (!reading.timestamp().equals(timestamp) || !reading.meter().equals(meter)) {
            timestamp = reading.timestamp();
            meter = reading.meter();
            start = "{\"timestamp\":\"" + reading.isoTimestamp() + "\",\"meter\":" + JsonText.of(meter) + ",\"tag\":";
        }
        return start;
    }

    @SuppressWarnings("ReferenceEquality") // a meter's readings come with one and the same map
    private String endWith(Map<String, String> given) {
        if (given != labels) {
            labels = given;
            var text = new StringBuilder();
            labelNames.forEach(name -> text.append(',')
                    .append(recurring(name))
                    .append(':')
                    .append(JsonText.of(given.getOrDefault(name, ""))));
            end = text.append("}\n").toString();
        }
        return end;
    }

    private String recurring(@Nullable String text) {
        return text == null ? "null" : quoted.get(text, JsonText::of);
    }

    private static String rare(@Nullable String text) {
        return text == null ? "null" : JsonText.of(text);
    }
}
