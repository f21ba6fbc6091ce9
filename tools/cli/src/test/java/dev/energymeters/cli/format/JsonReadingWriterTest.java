package dev.energymeters.cli.format;

import static org.apache.plc4x.java.api.types.PlcResponseCode.OK;
import static org.apache.plc4x.java.api.types.PlcResponseCode.REMOTE_ERROR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.cli.FakeTerminal;
import dev.energymeters.cli.terminal.StandardOutput;
import dev.energymeters.readings.internal.Reading;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JsonReadingWriterTest {

    private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");
    private static final String ODD = "\"\\\n\u001b\u009b ü€😀";
    private static final List<String> LABEL_NAMES = List.of("site", ODD);
    private static final Map<String, Map<String, String>> LABELS =
            Map.of("Main", Map.of("site", "Plant"), ODD, Map.of("site", ODD, ODD, "1"));

    /** From one to the next, the time changes, or the meter, or neither. */
    private static final List<Reading> READINGS = List.of(
            new Reading(NOON, "Main", "ActiveEnergy", new BigDecimal("187642.780"), null, "kWh", OK, null),
            new Reading(NOON, "Main", "ActivePower", new BigDecimal("-2E+3"), null, "W", OK, null),
            new Reading(NOON.plusMillis(7), "Main", "Tiny", new BigDecimal("1E-9"), null, null, OK, null),
            new Reading(NOON.plusMillis(7), ODD, ODD, null, ODD, ODD, OK, null),
            new Reading(NOON, "Main", "ActiveEnergy", null, null, "kWh", REMOTE_ERROR, ODD));

    @Test
    void writesWhatARecordWriterMakesOfTheFieldsAndLabels() {
        String expected = printedBy(out -> {
            List<String> names =
                    Stream.concat(Reading.FIELDS.stream(), LABEL_NAMES.stream()).toList();
            RecordWriter records = RecordWriter.start(out, OutputFormat.JSON, names);
            for (Reading reading : READINGS) {
                var values = new ArrayList<>(reading.fields());
                LABEL_NAMES.forEach(
                        name -> values.add(LABELS.get(reading.meter()).getOrDefault(name, "")));
                records.write(values);
            }
        });

        String actual = printedBy(out -> {
            var writer = new JsonReadingWriter(out, LABEL_NAMES);
            READINGS.forEach(reading -> writer.write(reading, LABELS.get(reading.meter())));
        });

        assertThat(actual).hasLineCount(READINGS.size()).isEqualTo(expected);
    }

    private static String printedBy(Consumer<StandardOutput> printer) {
        FakeTerminal terminal = FakeTerminal.piped();
        var out = new StandardOutput(terminal);
        printer.accept(out);
        out.flush();
        return terminal.outSoFar();
    }
}
