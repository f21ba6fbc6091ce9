package dev.energymeters.cli.scan;

import static dev.energymeters.cli.FakeTerminal.energymeters;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.energymeters.cli.FakeTerminal;
import dev.energymeters.cli.FakeTerminal.Result;
import dev.energymeters.cli.OnABus;
import dev.energymeters.cli.command.UnitIds;
import dev.energymeters.cli.terminal.ProgressBar;
import dev.energymeters.plc4x.internal.family.FamilyRegistry;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.simulator.Fault;
import dev.energymeters.simulator.RawDevice;
import dev.energymeters.simulator.Request;
import dev.energymeters.simulator.Simulator;
import dev.energymeters.simulator.testing.Pty;
import dev.energymeters.spi.internal.registermap.FactorySettings;
import dev.energymeters.spi.internal.registermap.MeterModel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanTest extends OnABus {

    @Test
    void itsCsvIsAMeterListForPoll() throws IOException {
        Result scan = energymeters("scan", url(77), "--units", "1-4", "--format", "csv");
        assertThat(scan.err()).isEqualTo("Found 4 meters.\n");
        assertThat(bus.requests()).extracting(Request::function).isSubsetOf(3, 4);

        Result poll = energymeters("poll", meterList(scan.out()), "--count", "1");

        assertThat(poll.exit()).as(poll.out()).isZero();
        assertThat(poll.out())
                .contains(
                        "\"meter\":\"u289b-1\"",
                        "\"meter\":\"finder7e23-3\"",
                        "\"serial_number\":\"" + bus.meter(4).get("SerialNumber"));
    }

    @Test
    void aGatewayThatIsSlowForTheFirstMeterIsWaitedForAtTheNext() throws IOException {
        try (Simulator slow = Simulator.builder()
                .meter(1, "u289b")
                .meter(2, "u289b")
                .responseTime(Duration.ofMillis(500))
                .start()) {
            assertThat(energymeters("scan", "127.0.0.1:" + slow.port(), "--units", "1-2")
                            .err())
                    .startsWith("Found 2 meters.");
        }
    }

    @Test
    void itsHelpIsAlsoShownByTheWordHelp() {
        assertThat(energymeters("help", "scan").out()).contains("Usage: energymeters scan");
    }

    @Test
    void aSilentAddressCostsOneRequest() {
        Result result = energymeters("scan", silentUrl(), "--units", "10-12");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.err()).contains("The bus was silent", "framing=rtu", "--thorough");
        await().atMost(PATIENCE)
                .untilAsserted(() ->
                        assertThat(bus.requests()).extracting(Request::unit).containsExactly(10, 11, 12));
    }

    @Test
    void theFirstAddressGetsMoreTime() {
        bus.inject(1, Fault.late(Duration.ofMillis(350)));

        assertThat(energymeters("scan", bus.url(), "--units", "1").out()).contains("u289b");
    }

    @Test
    void tellsGarbageFromEchoes() {
        String url = bus.url() + "&request-timeout=1000";
        bus.faults(() -> Fault.flippedBit(1));
        assertThat(energymeters("scan", url, "--units", "1").err()).contains("no valid replies");

        bus.clearFaults();
        bus.echo(true);
        assertThat(energymeters("scan", url, "--units", "9").err()).contains("our own requests came back");
    }

    @ParameterizedTest
    @ValueSource(strings = {"transaction-id", "unit-id", "length"})
    void aWrongHeaderFromTheGatewayIsNotBlamedOnTheWiring(String field) throws IOException {
        try (Simulator gateway =
                Simulator.builder().meter(1, "u289b").wrongHeader(field).start()) {
            String url = gateway.url() + "&request-timeout=500";

            for (Result result : List.of(energymeters("scan", url, "--unit", "1"), energymeters("read", url))) {
                assertThat(result.exit()).isEqualTo(1);
                assertThat(result.err()).containsOnlyOnce("tolerate=" + field).doesNotContain("A and B");
            }
        }
    }

    @Test
    void aGatewaysExceptionIsNoMeter() throws IOException {
        try (Simulator gateway = Simulator.builder().start()) {
            gateway.faults(() -> Fault.exception(0x0B));

            Result result = energymeters("scan", gateway.url() + "&request-timeout=20000", "--units", "1-3");

            assertThat(result.out()).isEmpty();
            assertThat(result.err()).startsWith("Found no meter.").contains("swap A and B");
        }
    }

    @Test
    void namesAnUnknownDeviceButKeepsItOutOfTheList() {
        bus.add(5, RawDevice.zeros());

        Result result = energymeters("scan", url(1), "--units", "4-5", "--format", "json");

        assertThat(result.out()).hasLineCount(1).contains("\"address\":4,\"model\":\"finder7m38\"");
        assertThat(result.err()).contains("Address 5 answers, but was not identified", "Found 1 meter.");
    }

    @Test
    void namesEveryModelThatCanBeDetected() throws IOException {
        List<String> models = FamilyRegistry.installed().all().stream()
                .flatMap(family -> family.catalog().models().stream()
                        .map(MeterModel::name)
                        .filter(model -> !family.undetectableModels().contains(model)))
                .toList();
        try (Simulator gateway = Simulator.builder().start()) {
            IntStream.range(0, models.size()).forEach(i -> gateway.add(i + 1, models.get(i)));

            Result result =
                    energymeters("scan", gateway.url() + "&request-timeout=20000", "--units", "1-" + models.size());

            assertThat(result.out().lines().skip(1).map(line -> line.split(" +", -1)[1]))
                    .containsExactlyElementsOf(models);
        }
    }

    @Test
    void listsAModelThatCannotBeDetectedOnTheUsersWord() throws IOException {
        try (Simulator gateway = Simulator.builder().meter(5, "sdm230").start()) {
            String url = gateway.url() + "&request-timeout=20000";

            Result unnamed = energymeters("scan", url, "--unit", "5");
            Result named = energymeters("scan", url, "--unit", "5", "--model", "sdm230", "-f", "csv");

            assertThat(unnamed.err()).contains("sdm230", "--unit 5 --model MODEL");
            assertThat(named.out()).containsPattern("\nsdm230-5,[^,]*model=sdm230");
            assertThat(named.err()).contains("Check the meter's label");
        }
    }

    @Test
    void onlyAThoroughScanHearsADeviceThatIgnoresWhatItDoesNotKnow() throws IOException {
        RawDevice aloof = request -> request[0] == 4 ? RawDevice.zeros().answer(request) : Optional.empty();
        try (Simulator gateway =
                Simulator.builder().device(5, aloof).device(6, aloof).start()) {
            String url = gateway.url() + "&request-timeout=300&retries=0";

            assertThat(energymeters("scan", url, "--units", "5").err()).doesNotContain("Address 5");
            assertThat(energymeters("scan", url, "--units", "6", "--thorough").err())
                    .contains("Address 6 answers");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void sweepsBaudRatesAndReportsAMeterOnce() throws IOException {
        try (Pty port = Pty.bridgedTo(bus.port())) {
            String url = port.url() + "&request-timeout=1000";
            bus.inject(1, Fault.lost());

            Result result = energymeters("scan", url, "--units", "1,3", "--baud-rates", "9600,38400");

            assertThat(result.out())
                    .hasLineCount(3)
                    .containsPattern("3 +finder7e23 .* 9600 8N2 rtu\n1 +u289b .* 38400 8N2 rtu\n");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void autoFindsMetersThatDifferInTheirSettings() throws IOException {
        try (Pty port = Pty.bridgedTo(bus.port())) {
            String url = port.url() + "&request-timeout=1000&serial.parity=none";
            bus.inject(3, Fault.lost());

            Result result = energymeters("scan", url, "--auto", "--units", "1,3", "-f", "csv");

            assertThat(result.out().lines().skip(1).map(row -> row.replaceFirst(".*baud-rate=(\\d+).*", "$1")))
                    .hasSize(2)
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void autoFindsEitherKindOfGateway() throws IOException {
        try (Simulator converting = Simulator.builder().meter(7, "u289b").start()) {
            for (Simulator gateway : List.of(bus, converting)) {
                String url = "127.0.0.1:" + gateway.port() + "?request-timeout=700";

                Result result = energymeters("scan", url, "--auto", "--units", "1,7", "-f", "json");

                assertThat(result.out())
                        .as(result.err())
                        .hasLineCount(1)
                        .contains("\"model\":\"u289b\"", gateway.equals(bus) ? "framing=rtu" : "\"line\":\"tcp\"");
            }
        }
    }

    @Test
    void autoTriesTheCommonestFactorySettingsFirstAndKeepsWhatIsGiven() {
        var usual = new UsualSettings(List.of(
                new FactorySettings(19_200, "even", 1, 33),
                new FactorySettings(9600, "none", 1, 1),
                new FactorySettings(9600, "none", 2, 1)));

        assertThat(usual.variantsOf(ConnectionUrl.parse("energymeters:serial://x")))
                .extracting(LineDescription::of)
                .startsWith("9600 8N2 rtu", "19200 8E1 rtu")
                .contains("19200 8N2 rtu", "38400 8N2 rtu", "4800 8E1 rtu");
        assertThat(usual.variantsOf(ConnectionUrl.parse("energymeters:serial://x?serial.baud-rate=2400")))
                .allMatch(url -> url.line().baudRate() == 2400);
        assertThat(usual.variantsOf(ConnectionUrl.parse("energymeters://127.0.0.1")))
                .extracting(LineDescription::of)
                .containsExactly("tcp", "rtu");
        ConnectionUrl gateway = ConnectionUrl.parse("energymeters://127.0.0.1");
        assertThat(usual.likeliestOf(List.of(33, 2, 1), gateway)).containsExactly(1, 33);
        assertThat(usual.likeliestOf(List.of(5, 6), gateway)).containsExactly(5);
        ConnectionUrl port = ConnectionUrl.parse("energymeters:serial://x");
        assertThat(usual.likeliestOf(List.of(5, 6), port)).containsExactly(5, 6);
        assertThat(usual.likeliestOf(UnitIds.parse("1-247").addresses(), port)).containsExactly(1, 33);
    }

    @Test
    void theUnitFlagScansOneAddress() {
        assertThat(energymeters("scan", bus.url() + "&request-timeout=20000", "--unit", "3")
                        .out())
                .hasLineCount(2)
                .contains("finder7e23");
    }

    @Test
    void progressShowsTheTimeLeft() {
        var clock = new AtomicLong();
        FakeTerminal terminal = FakeTerminal.interactive();
        try (var progress = new ProgressBar(terminal, 100, clock::get)) {
            for (int i = 0; i <= 25; i++) {
                progress.step("address " + i);
                clock.addAndGet(1_000_000_000);
            }
        }
        assertThat(terminal.errSoFar()).endsWith("█████░░░░░░░░░░░░░░░ 25%  address 25, 1 min 15 s left\r\033[K");
    }

    @Test
    void aMeterWithoutATypeCodeGetsItsLikelyModelsAndACommand() throws IOException {
        try (Simulator gateway = Simulator.builder().meter(1, "sdm230").start()) {
            Result scan = FakeTerminal.energymeters("scan", gateway.url(), "--units", "1");
            assertThat(scan.err())
                    .contains("Its line is tcp", "may be sdm220 or sdm230 or sdm120.", "--unit 1 --model MODEL")
                    .doesNotContain("no meter");
        }
    }

    @Test
    void aNamedModelIsOnlyForTheDevicesThatItFits() throws IOException {
        try (Simulator gateway = Simulator.builder()
                .meter(1, "sdm230")
                .meter(2, "abb-b23")
                .device(3, RawDevice.holding(9000, 1))
                .start()) {
            Result scan = FakeTerminal.energymeters(
                    "scan", gateway.url(), "--units", "1-3", "--model", "sdm230", "-f", "csv");
            assertThat(scan.out())
                    .contains("sdm230-1", "abb-b23-2")
                    .containsOnlyOnce("model=sdm230")
                    .hasLineCount(3);
            assertThat(scan.err()).contains("Address 3 answers");
        }
    }
}
