package dev.energymeters.readings.internal.polling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.energymeters.plc4x.EnergyMetersDriver;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.meterlist.MeterEntry;
import dev.energymeters.readings.internal.polling.MeterPoller.Poll;
import dev.energymeters.readings.internal.polling.MeterPoller.Settings;
import dev.energymeters.simulator.Fault;
import dev.energymeters.simulator.Simulator;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.plc4x.java.api.types.PlcResponseCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MeterPollerTest {

    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Settings FAST = Settings.DEFAULT.withInterval(Duration.ofMillis(10));

    private final EnergyMetersDriver driver = new EnergyMetersDriver();
    private Simulator bus;

    @BeforeEach
    void start() throws IOException {
        bus = Simulator.builder().meter(1, "u289b").start();
    }

    @AfterEach
    void stop() {
        bus.close();
    }

    @Test
    void readsEveryMeterAsOftenAsAskedWhileAnotherGatewayIsDown() throws Exception {
        Simulator gone = Simulator.builder().start();
        String dead = gone.url(1);
        gone.close();

        List<Poll> polls = all(List.of(meter("dead", dead), meter("live", bus.url(1))), FAST.withCount(3));

        assertThat(polls)
                .extracting(poll ->
                        poll.meter().name() + " " + poll.readings().get(0).status())
                .containsExactlyInAnyOrder(
                        "dead REMOTE_ERROR", "dead REMOTE_ERROR", "dead REMOTE_ERROR", "live OK", "live OK", "live OK");
    }

    @Test
    void skipsAndCountsWhileAMeterIsStillBeingRead() {
        try (MeterPoller poller = MeterPoller.start(driver, List.of(meter("silent", bus.url(9))), FAST)) {
            await().atMost(PATIENCE)
                    .until(() -> poller.skippedForBus() >= 10 && !bus.requests().isEmpty());
            assertThat(bus.requests()).hasSize(1);
        }
    }

    @Test
    void stopsReadingWhileTheConsumerIsBehindAndLosesNothing() throws Exception {
        try (MeterPoller poller = MeterPoller.start(driver, List.of(meter("m", bus.url(1))), FAST.withCapacity(3))) {
            await().atMost(PATIENCE).until(() -> poller.skippedForConsumer() >= 5);
            assertThat(poller.take(PATIENCE)).hasSize(3);

            long skipped = poller.skippedForConsumer();
            await().atMost(PATIENCE).until(() -> poller.skippedForConsumer() >= skipped + 5);
            poller.close();
            assertThat(poller.isFinished()).isFalse();
            assertThat(poller.take(PATIENCE)).hasSize(3);
            assertThat(poller.isFinished()).isTrue();
        }
    }

    @Test
    void tenThousandMetersShareAFewThreads() throws Exception {
        List<MeterEntry> meters = IntStream.range(0, 10_000)
                .mapToObj(i -> MeterEntry.of("m" + i, bus.url(1), List.of("driver:Online")))
                .toList();
        int before = Thread.activeCount();
        try (MeterPoller poller = MeterPoller.start(driver, meters, Settings.DEFAULT.withCount(1))) {
            int polls = 0;
            while (!poller.isFinished()) {
                polls += poller.take(PATIENCE).size();
                assertThat(Thread.activeCount()).isLessThan(before + 30);
            }
            assertThat(polls).isEqualTo(10_000);
        }
    }

    @Test
    void followsItsClock() throws Exception {
        var now = new AtomicReference<>(Instant.parse("2026-03-01T12:07:00Z"));
        Settings quarterly =
                Settings.DEFAULT.withInterval(Duration.ofMinutes(15)).withClock(now::get);
        try (MeterPoller poller = MeterPoller.start(driver, List.of(meter("m", bus.url(1))), quarterly)) {
            assertThat(poller.take(PATIENCE)).hasSize(1);
            now.set(Instant.parse("2026-03-01T12:15:00Z"));
            assertThat(poller.take(PATIENCE)).hasSize(1);
            assertThat(poller.skippedForBus()).isZero();
        }
    }

    @Test
    void aRetryWithoutValuesStillPassesOnADiscontinuity() {
        Reading failed = Outcomes.SILENT.passingFailure();
        var replaced = new Reading(
                failed.timestamp(), "m", Reading.DISCONTINUITY, null, "Another model", null, PlcResponseCode.OK, null);

        assertThat(MeterPoller.newsInRetry(List.of(failed))).isEmpty();
        assertThat(MeterPoller.newsInRetry(List.of(failed, replaced))).containsExactly(failed, replaced);
    }

    @Test
    void retriesAMissedPollWithoutMoreFailedReadings() throws Exception {
        var now = new AtomicReference<>(Instant.parse("2026-03-01T12:15:00Z"));
        Settings quarterly =
                Settings.DEFAULT.withInterval(Duration.ofMinutes(15)).withClock(now::get);
        // After its second failure, the driver by itself would leave this meter alone for 30 s.
        MeterEntry meter = meter("m", bus.url(1));
        bus.faults(() -> Fault.exception(0x0B));
        try (MeterPoller poller = MeterPoller.start(driver, List.of(meter), quarterly)) {
            assertThat(poller.take(PATIENCE).get(0).readings()).noneMatch(Reading::isOk);
            for (int retry = 0; retry < 3; retry++) {
                bus.clearRequests();
                await().atMost(PATIENCE).pollInterval(Duration.ofMillis(60)).until(() -> {
                    now.updateAndGet(time -> time.plusSeconds(10));
                    return !bus.requests().isEmpty();
                });
            }
            bus.clearFaults();

            List<Poll> polls = await().atMost(PATIENCE)
                    .until(
                            () -> {
                                now.updateAndGet(time -> time.plusSeconds(1));
                                return poller.take(Duration.ZERO);
                            },
                            taken -> !taken.isEmpty());

            assertThat(polls).flatMap(Poll::readings).singleElement().matches(Reading::isOk);
            assertThat(now.get()).isBefore(Instant.parse("2026-03-01T12:30:00Z"));
        }
    }

    @Test
    void tellsALinksHealthWithoutARequestEvenWhileItsMeterIsSilent() {
        try (MeterPoller poller = MeterPoller.start(driver, List.of(meter("silent", bus.url(9))), FAST)) {
            await().atMost(PATIENCE).until(() -> !bus.requests().isEmpty());

            assertThat(poller.linkHealth("silent").join())
                    .extracting(Reading::tag, Reading::value)
                    .contains(tuple("driver:Online", BigDecimal.ZERO), tuple("driver:Timeouts", BigDecimal.ZERO));
            assertThat(bus.requests()).hasSize(1);
        }
    }

    private List<Poll> all(List<MeterEntry> meters, Settings settings) throws InterruptedException {
        var polls = new ArrayList<Poll>();
        try (MeterPoller poller = MeterPoller.start(driver, meters, settings)) {
            while (!poller.isFinished()) {
                polls.addAll(poller.take(PATIENCE));
            }
        }
        return polls;
    }

    private static MeterEntry meter(String name, String url) {
        return MeterEntry.of(name, url + "&request-timeout=50000", List.of("Frequency"));
    }
}
