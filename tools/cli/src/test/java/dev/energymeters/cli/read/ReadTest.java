package dev.energymeters.cli.read;

import static dev.energymeters.cli.FakeTerminal.energymeters;
import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.cli.FakeTerminal;
import dev.energymeters.cli.FakeTerminal.Result;
import dev.energymeters.cli.OnABus;
import dev.energymeters.simulator.Fault;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTest extends OnABus {

    private static final String TIMESTAMP = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z";

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void showsTheMainValuesOfEveryFamilyInGroups(int unit) {
        Result result = energymeters("read", url(unit));

        assertThat(result.exit()).as(result.err()).isZero();
        assertThat(result.out().lines()).containsSubsequence("Energy", "Power", "Voltage and current");
        assertThat(result.out())
                .containsPattern("  ActiveEnergy +[\\d.]+ +kWh\n")
                .doesNotContain("\033");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void looksForARelativeSerialPortInTheWorkingDirectory() throws IOException {
        Path file = Files.createTempFile(Path.of("."), "tty", "");
        String port = "./" + file.getFileName();
        try {
            assertThat(energymeters("read", port).err()).contains(port, "it is no serial port");
        } finally {
            Files.delete(file);
        }
        assertThat(energymeters("read", port).err()).contains(port, "does not exist");
    }

    @Test
    void writesExactRecordsInAnyLocale() {
        bus.meter(1)
                .set("NumberFormat", "INTEGER")
                .set("ActiveEnergyL1T1", "1234400076.5532")
                .set("ActivePowerL1", "-1500.5");
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            Result json = energymeters("read", url(1), "ACTIVEENERGYL1T1", "--name", "m", "--format", "JSON");
            Result csv = energymeters("read", url(1), "ActivePowerL1", "--name", "=m", "--format", "csv");

            assertThat(json.out().replaceAll(TIMESTAMP, "T")).isEqualTo("""
                    {"timestamp":"T","meter":"m","tag":"ActiveEnergyL1T1","value":1234400076.5532,"text":null,\
                    "unit":"kWh","status":"OK","error":null}
                    """);
            assertThat(csv.out().replaceAll(TIMESTAMP, "T")).isEqualTo("""
                    timestamp,meter,tag,value,text,unit,status,error
                    T,'=m,ActivePowerL1,-1500.5,,W,OK,
                    """);
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void aTableLinesUpTheDecimalPoints() {
        bus.meter(1).set("ActivePowerL1", 1500).set("PowerFactor", "0.95");

        assertThat(energymeters("read", url(1), "ActivePowerL1", "PowerFactor").out())
                .isEqualTo("""
                ActivePowerL1  1500     W
                PowerFactor       0.95
                """);
    }

    @Test
    void oneBadTagLeavesTheOthers() {
        Result result = energymeters("read", url(1), "Frequncy", "CurrentL?");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.out()).containsPattern("Frequncy +INVALID_ADDRESS").containsPattern("CurrentL3 +[\\d.]+ +A");
        assertThat(result.err()).contains("Did you mean Frequency");
    }

    @Test
    void tellsASilentMeterFromAClosedPort() throws IOException {
        Result silent = energymeters("read", silentUrl());
        Result refused = energymeters("read", closedUrl());
        Result missing = energymeters("read", "energymeters:serial://" + folder.resolve("ttyNone"));

        assertThat(silent.exit()).isEqualTo(1);
        assertThat(silent.err()).containsOnlyOnce("No answer from");
        assertThat(refused.exit()).isEqualTo(3);
        assertThat(refused.err()).contains("127.0.0.1").hasLineCount(1);
        assertThat(missing.exit()).isEqualTo(3);
        assertThat(missing.err()).contains("ttyNone").hasLineCount(1);
    }

    @Test
    void tracesFramesOnlyWhenAsked() {
        assertThat(energymeters("read", url(1), "Frequency", "--trace").err()).contains("01 03 10 CF 00 02");
        assertThat(energymeters("read", url(1), "Frequency").err()).isEmpty();
    }

    @Test
    void watchPrintsPlainLinesIntoAPipe() {
        bus.meter(1).set("Frequency", "49.5");

        Result result = energymeters("watch", url(1), "Frequency", "-n", "2", "-i", "10ms");

        assertThat(result.exit()).isZero();
        assertThat(result.out()).matches("(" + TIMESTAMP + " Frequency 49.5 Hz\n){2}");
    }

    @Test
    void watchEndsWhenEveryTagIsMistyped() {
        Result hopeless = energymeters("watch", url(1), "Frequncy", "-n", "3", "-i", "10ms");
        Result mixed = energymeters("watch", url(1), "Frequncy", "VoltageL1", "-n", "3", "-i", "10ms");

        assertThat(hopeless.exit()).isEqualTo(1);
        assertThat(hopeless.out()).isEmpty();
        assertThat(hopeless.err()).contains("Did you mean Frequency");
        assertThat(mixed.out()).hasLineCount(6);
    }

    @Test
    void watchFitsTheTerminalAndGivesItBack() {
        Result result = FakeTerminal.interactive().withoutColor().sized(10, 60).run("watch", url(1), "-n", "1");

        String leave = "\033[?25h\033[?1049l";
        String frame = result.out()
                .substring(result.out().lastIndexOf("\033[H"), result.out().indexOf(leave));
        assertThat(frame).hasLineCount(10).contains("u289b", "kWh", "▁", "more lines do not fit", "Online, latency");
        assertThat(frame).doesNotContainPattern("\033\\[\\d+m");
        assertThat(result.out().substring(result.out().indexOf(leave))).contains("ActiveEnergy", "Frequency");
    }

    @Test
    void watchWrapsTheReasonOnANarrowTerminal() {
        Result result = FakeTerminal.interactive().withoutColor().sized(24, 25).run("watch", silentUrl(), "-n", "1");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.out()).contains("No answer from unit 99\r\n", "within 10 ms.", "Offline");
    }

    @Test
    void aSparklineScalesToWhatItShowsAndLeavesGaps() {
        var line = new Sparkline();
        for (String value : new String[] {"900", "0", null, "3", "7"}) {
            line.add(value == null ? null : new BigDecimal(value));
        }
        assertThat(line.draw(4)).isEqualTo("▁ ▄█");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "127.0.0.1:PORT?request-timeout=20000 --framing rtu --unit 4",
                "tcp://127.0.0.1:PORT?framing=rtu&request-timeout=20000 --unit=4 --model finder7m",
                "modbus-rtu:tcp://127.0.0.1:PORT?default-unit-identifier=4&request-timeout=20000 --parity E --baud-rate 9600"
            })
    void takesShortConnectionsAndFlags(String words) {
        String line = "read " + words.replace("PORT", Integer.toString(bus.port())) + " driver:Model";

        assertThat(energymeters(line.split(" "))).isEqualTo(new Result(0, "driver:Model  finder7m38\n", ""));
    }

    @Test
    void silenceLeadsToTheScanThatFindsTheMeter() {
        Result result = energymeters("read", "127.0.0.1:" + bus.port() + "?request-timeout=20", "--unit", "2");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.err())
                .contains("at address 2", "framing=rtu", "swap A and B")
                .endsWith("  energymeters scan energymeters:tcp://127.0.0.1:" + bus.port() + " --auto\n");
    }

    @Test
    void aMeterThatAnswersGetsNoAdviceOnSilence() {
        bus.faults(request -> request.address() == 0x10CF ? Fault.exception(4) : null);

        Result result = energymeters("read", url(1), "Frequency");

        assertThat(result.out()).contains("REMOTE_ERROR");
        assertThat(result.err()).isNotEmpty().doesNotContain("scan");
    }
}
