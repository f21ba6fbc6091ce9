package dev.energymeters.consumption.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.energymeters.consumption.internal.source.CounterSource.StoredMeter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReadingFilesTest {
    enum Format {
        CSV(
                "timestamp,meter,tag,value,text,unit,status,error,site\n",
                "%s,Küche,ActiveEnergy,%s,,kWh,OK,,\"Süd, 1\"\n"),
        JSON("", """
                {"timestamp":"%s","meter":"Küche","tag":"ActiveEnergy","value":%s,"text":null,"unit":"kWh","status":"OK","error":null,"site":"Süd, 1"}
                """);

        final String first;
        final String second;

        Format(String header, String row) {
            first = header + row.formatted("2026-03-01T00:00:00.000Z", "10.5");
            second = row.formatted("2026-03-01T00:15:00.000Z", "11.25");
        }
    }

    private final List<String> log = new ArrayList<>();

    /** The counts of the file's one meter, whose name and label must be right. */
    private List<String> read(byte[] file) throws IOException {
        try (CounterSource source =
                ReadingFiles.read(new ByteArrayInputStream(file), CounterChoice.of(List.of(), List.of()), log::add)) {
            assertThat(source.meters()).extracting(StoredMeter::name).containsExactly("Küche");
            StoredMeter meter = source.meters().get(0);
            assertThat(meter.labels()).isEqualTo(Map.of("site", "Süd, 1"));
            return source.counts(meter.counters().get(0), 0).stream()
                    .map(count -> count.value().toPlainString())
                    .toList();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFileThatEndsAnywhereInItsLastRowGivesNothingWrong(Format format) throws IOException {
        byte[] whole = (format.first + format.second).getBytes(UTF_8);
        for (int length = format.first.getBytes(UTF_8).length + 1; length <= whole.length; length++) {
            log.clear();
            List<String> counts = read(Arrays.copyOf(whole, length));

            assertThat(counts)
                    .as("%d bytes", length)
                    .isEqualTo(log.isEmpty() ? List.of("10.5", "11.25") : List.of("10.5"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theZeroBytesThatAPowerCutLeavesAtTheEndAreLeftOut(Format format) throws IOException {
        for (int zeros : new int[] {1, 100, 20_000}) {
            for (String begun : List.of("", format.second.substring(0, 30))) {
                log.clear();

                assertThat(read((format.first + begun + "\0".repeat(zeros)).getBytes(UTF_8)))
                        .containsExactly("10.5");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBadLastRowThatIsWholeIsAnError(Format format) {
        for (String bad : List.of(format.second.replace("11.25", "1x"), format.second.replace("OK", "Fine"))) {
            assertThatThrownBy(() -> read((format.first + bad).getBytes(UTF_8)))
                    .isInstanceOf(SourceException.class)
                    .hasMessageStartingWith("Line " + (format.first.lines().count() + 1));
        }
    }

    @Test
    void aFaultInTheMiddleOfOneLongLineIsAnError() {
        String file = ("[" + Format.JSON.first + ",," + Format.JSON.second + "]").replace("\n", "");

        assertThatThrownBy(() -> read(file.getBytes(UTF_8))).hasMessage("Line 1: It is no well-formed JSON.");
    }

    @Test
    void aQuoteThatIsNeverClosedDoesNotSwallowTheRowsBelow() {
        String file = Format.CSV.first + Format.CSV.second.replace("1\"", "1") + Format.CSV.second.replace("\"", "");

        assertThatThrownBy(() -> read(file.getBytes(UTF_8))).hasMessage("Line 3: A quote is never closed.");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "windows-1252, false"})
    void anyUsualEncodingIsRead(Charset charset, boolean hasByteOrderMark) throws IOException {
        for (Format format : Format.values()) {
            String file = (hasByteOrderMark ? "\uFEFF" : "") + format.first + format.second;

            assertThat(read(file.getBytes(charset))).containsExactly("10.5", "11.25");
        }
    }
}
