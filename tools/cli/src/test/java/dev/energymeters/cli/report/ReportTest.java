package dev.energymeters.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.cli.FakeTerminal;
import dev.energymeters.cli.FakeTerminal.Result;
import dev.energymeters.cli.OnABus;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest extends OnABus {
    private static final String HEADER = "timestamp,meter,tag,value,text,unit,status,error,site\n";

    /** From 24 October 2026 in Berlin, where the 25th has 25 hours. A takes 4 kW in the mornings, and B 2 kW after noon. */
    private static String threeDays() {
        var csv = new StringBuilder(HEADER);
        Instant start = Instant.parse("2026-10-23T22:00:00Z");
        var kwh = new TreeMap<>(Map.of("A", new BigDecimal("1000.25"), "B", new BigDecimal("20.25")));
        for (int quarter = 0; quarter <= 292; quarter++) {
            Instant time = start.plusSeconds(900L * quarter);
            kwh.forEach(
                    (meter, count) -> csv.append(time + "," + meter + ",ActiveEnergy," + count + ",,kWh,OK,,Hall\n"));
            boolean morning = time.atZone(ZoneId.of("Europe/Berlin")).getHour() < 12;
            kwh.merge(morning ? "A" : "B", new BigDecimal(morning ? "1" : "0.5"), BigDecimal::add);
        }
        return csv.toString();
    }

    private Result report(byte[] file, String... options) throws IOException {
        String path = Files.write(folder.resolve("readings"), file).toString();
        return FakeTerminal.piped()
                .run(Stream.concat(Stream.of("report", path, "--zone=Europe/Berlin"), Stream.of(options))
                        .toArray(String[]::new));
    }

    private Result report(String file, String... options) throws IOException {
        return report(file.getBytes(UTF_8), options);
    }

    @Test
    void daysFollowTheZoneAndAddUp() throws IOException {
        assertThat(report(threeDays(), "--format=csv", "--meters=a").out().lines())
                .containsExactly(
                        "meter,tag,from,to,start,end,used,unit,peak,peak_at,quality,note,site",
                        "A,ActiveEnergy,2026-10-24T00:00:00+02:00,2026-10-25T00:00:00+02:00,1000.25,1048.25,48,kWh,4,2026-10-24T00:00:00+02:00,measured,,Hall",
                        "A,ActiveEnergy,2026-10-25T00:00:00+02:00,2026-10-26T00:00:00+01:00,1048.25,1100.25,52,kWh,4,2026-10-25T00:00:00+02:00,measured,,Hall",
                        "A,ActiveEnergy,2026-10-26T00:00:00+01:00,2026-10-27T00:00:00+01:00,1100.25,1148.25,48,kWh,4,2026-10-26T00:00:00+01:00,measured,,Hall");
        assertThat(report(
                                threeDays(),
                                "--format=csv",
                                "--meters=A",
                                "--per=hour",
                                "--from=2026-10-25",
                                "--to=2026-10-25")
                        .out()
                        .lines())
                .hasSize(26);
        assertThat(report(threeDays(), "--per=month").out())
                .containsPattern("2026-10 +148.00 +█+ +4.00 +10-24 00:00 +incomplete");
    }

    @Test
    void aSumHasThePeakOfItsMetersTogetherAndTheWorstQuality() throws IOException {
        String[] options = {"--format=json", "--by=site", "--from=2026-10-26", "--to=2026-10-27"};
        String dead = "2026-10-26T10:00:00.000Z,C,ActiveEnergy,,,kWh,REMOTE_ERROR,No answer.,Hall\n";

        assertThat(report(threeDays(), options).out().lines())
                .satisfiesExactly(
                        day -> assertThat(day)
                                .startsWith("{\"site\":\"Hall\"")
                                .contains("\"used\":72,", "\"peak\":4,", "measured"),
                        day -> assertThat(day).contains("\"used\":null", "incomplete"));
        assertThat(report(threeDays() + dead, options).out().lines().findFirst().orElseThrow())
                .contains("\"used\":72,", "\"peak\":null", "incomplete", "C: readings are missing");
    }

    @Test
    void aMeterThatNeverAnsweredIsMissingFromEverySumOfItsLabel() throws IOException {
        String both = threeDays() + threeDays().replace("ActiveEnergy", "ActiveEnergyExport");
        String dead = "2026-10-26T10:00:00.000Z,C,ActiveEnergy,,,kWh,REMOTE_ERROR,No answer.,Hall\n";

        assertThat(report(both + dead, "--format=json", "--by=site", "--from=2026-10-26")
                        .out()
                        .lines())
                .hasSize(2)
                .allMatch(day -> day.contains("incomplete") && day.contains("C: readings are missing"));
    }

    @Test
    void theTotalSaysIfItIsIncomplete() throws IOException {
        assertThat(report(threeDays(), "--meters=A", "--to=2026-10-27").out())
                .containsPattern("Total +148.00 +incomplete");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Z", "+00", "+0000", "+00:00"})
    void aTitleAndAnyWayToWriteTheZoneAreRead(String zone) throws IOException {
        assertThat(report("Readings\n\n" + threeDays().replace("Z,", zone + ","))
                        .out())
                .isEqualTo(report(threeDays()).out())
                .contains("52.00");
    }

    @Test
    void aSpreadsheetsCsvIsReadLikeTheOriginal() throws IOException {
        String expected = report(threeDays(), "--format=csv").out();
        String german = threeDays()
                .replace(',', ';')
                .replace(".25", ",25")
                .replace(".75", ",75")
                .replace("\n", "\r\n");

        assertThat(report("\uFEFFsep=;\r\n" + german + ";;;;\r\n", "--format=csv")
                        .out())
                .isEqualTo(expected);
        assertThat(report(threeDays().replace(',', '\t').getBytes(StandardCharsets.UTF_16), "--format=csv")
                        .out())
                .isEqualTo(expected);
        assertThat(report(threeDays() + threeDays() + "2026-10-27T00:00:00.000Z,A,ActiveEnergy,11", "--format=csv")
                        .out())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-10-24T10:00:00Z | 24.10.2026 10:00 | is no time with a zone
            1001.25              | 1.00125E+03      | may have been rounded
            1001.25              | "1,001.25"       | thousands
            kWh,OK               | kWh,             | Line 2:
            kWh,OK               | kWh,Ok           | Line 2: The status 'Ok'
            ,A,                  | ,,               | it has no meter
            timestamp            | zeit             | neither a history file nor
            """)
    void damageIsRefusedWithItsCause(String good, String bad, String cause) throws IOException {
        Result result = report(threeDays().replace(good, bad));

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "--per=week, 15min",
        "--from=1.3.2026, such as 2026-03-01",
        "--by=sit, Did you mean site",
        "--tags=Voltage, no value of",
        "--meters=X*, no meter",
        "--from=2027-01, no readings of these days",
        "--to=2026-10-23, no readings of these days"
    })
    void aWrongOptionIsExplained(String option, String message) throws IOException {
        assertThat(report(threeDays(), option).err()).contains(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv"})
    void aHistoryAndWhatPollPrintsGiveTheSameReport(String format) throws IOException {
        String list = meterList("name,connection,site\n=Küche," + url(1) + ",Hall\n");
        String history = folder.resolve("history.db").toString();
        Result poll = FakeTerminal.piped()
                .run("poll", list, "--history", history, "--count=4", "--interval=200ms", "--format", format);
        Result fromHistory = report(Files.readAllBytes(Path.of(history)), "--format=csv");

        assertThat(fromHistory.out()).contains("'=Küche,ActiveEnergy,", "ActiveEnergyExport", "incomplete,,Hall");
        assertThat(report(poll.out(), "--format=csv").out()).isEqualTo(fromHistory.out());
    }
}
