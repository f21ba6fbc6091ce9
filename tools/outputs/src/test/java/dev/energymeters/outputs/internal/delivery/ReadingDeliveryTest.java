package dev.energymeters.outputs.internal.delivery;

import static dev.energymeters.outputs.internal.FakeServer.HEALTHY;
import static dev.energymeters.outputs.internal.FakeServer.failing;
import static dev.energymeters.outputs.internal.SampleReadings.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.energymeters.outputs.internal.FakeServer;
import dev.energymeters.outputs.internal.SampleReadings;
import dev.energymeters.outputs.internal.delivery.ReadingDelivery.SpoolSettings;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.OutputSetupException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingDeliveryTest {

    private static final Duration LONG = Duration.ofMinutes(1);
    private static final DeliveryTiming IMPATIENT = new DeliveryTiming(LONG, Duration.ZERO, Duration.ZERO);

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final FakeServer server = new FakeServer("db://a");
    private ReadingDelivery delivery;

    @AfterEach
    void close() {
        if (delivery != null) {
            delivery.close();
        }
    }

    @Test
    void aServerThatIsDownHoldsUpNoOtherAndCatchesUp() throws InterruptedException {
        var other = new FakeServer("db://b");
        delivery = ReadingDelivery.start(List.of(server.that(failing(Fault.OUTAGE)), other), null, IMPATIENT, log::add);
        add(0, 20);
        await(() -> other.stored.size() == 20 && status().failures() >= 2);
        assertThat(status()).returns(false, OutputStatus::up).returns(20L, OutputStatus::waiting);

        server.that(HEALTHY);
        await(() -> status().up());
        finish();

        assertThat(server.stored).isEqualTo(range(0, 20));
        assertThat(status().shortfall()).isEmpty();
        assertThat(log)
                .containsExactly(
                        "db://a: Cannot deliver. It says no. Readings wait, and delivery is tried again.",
                        "db://a: Delivering again, with 20 readings to catch up on.");
    }

    @Test
    void aWriteThatHangsIsCutOffAndTriedSmaller() throws InterruptedException {
        server.that(values -> Thread.sleep(values.size() > 4 ? Long.MAX_VALUE : 0));
        var timing = new DeliveryTiming(Duration.ofMillis(200), Duration.ZERO, LONG);
        delivery = ReadingDelivery.start(List.of(server), null, timing, log::add);
        add(0, 8);
        await(() -> status().waiting() == 0);

        assertThat(server.stored).containsAll(range(0, 8));
    }

    @Test
    void rejectedReadingsBlockNoOthers() throws InterruptedException {
        start(null, values -> {
            if (values.contains(7) || values.contains(60)) {
                throw new DeliveryException(Fault.CONTENT, "Not that one");
            }
        });
        add(0, 100);
        finish();

        assertThat(server.stored).hasSize(98).isSorted().doesNotContain(7, 60);
        assertThat(status().losesReadings()).isTrue();
        assertThat(status().shortfall()).contains("db://a: 2 readings rejected by the server.");
        assertThat(log.get(0)).contains("'ActiveEnergy' of 'Main': Not that one.");
    }

    /** The 100 readings are one batch, which is halved down to single readings until the fault is gone. */
    @ParameterizedTest
    @ValueSource(ints = {1, 8, 30, 120, 140})
    void aFaultThatIsMendedInTheMiddleOfABatchCostsNoReading(int failedWrites) throws InterruptedException {
        var writes = new AtomicInteger();
        startWithOneBatch(100, values -> {
            if (!values.isEmpty() && writes.incrementAndGet() <= failedWrites) {
                throw new DeliveryException(Fault.CONTENT, "A constraint");
            }
        });
        await(() -> status().waiting() == 0);

        assertThat(server.stored).containsAll(range(0, 100));
        assertThat(status()).returns(100L, OutputStatus::delivered).returns(0L, OutputStatus::rejected);
    }

    /** A broker would pass the others on twice. */
    @Test
    void onlyTheRejectedReadingsAreSentAgainAndEachCountsOnce() throws InterruptedException {
        var triesAlone = new AtomicInteger();
        startWithOneBatch(100, values -> {
            boolean mended = values.equals(List.of(7)) && triesAlone.incrementAndGet() > 1;
            rejecting(value -> value == 60 || (value == 7 && !mended)).on(values);
        });
        await(() -> status().waiting() == 0);

        assertThat(server.stored).hasSize(99).doesNotHaveDuplicates().doesNotContain(60);
        assertThat(status()).returns(99L, OutputStatus::delivered).returns(1L, OutputStatus::rejected);
    }

    @Test
    void aWrongSetupEndsTheStart() {
        assertThatThrownBy(() -> {
                    start(null, failing(Fault.SETUP));
                    await(() -> status().failures() > 0);
                    finish();
                    delivery.requireAccepted();
                })
                .isInstanceOf(OutputSetupException.class)
                .hasMessage("db://a: It says no.");
    }

    @Test
    void aPasswordThatTurnsWrongLaterIsWaitedOut() throws InterruptedException {
        start(null, failing(Fault.OUTAGE));
        add(0, 3);
        await(() -> log.size() == 1);
        server.that(failing(Fault.SETUP));
        await(() -> log.size() == 2);
        delivery.requireAccepted();
        server.that(HEALTHY);

        await(() -> server.stored.equals(range(0, 3)));
    }

    @Test
    void aSlowServerIsWaitedForAtTheEnd() throws InterruptedException {
        start(null, values -> Thread.sleep(50));
        add(0, 12_000);
        finish();

        assertThat(server.stored).isEqualTo(range(0, 12_000));
        await(() -> server.closed.get() == 1);
    }

    @Test
    void whatStaysUndeliveredIsCounted() throws InterruptedException {
        start(null, failing(Fault.OUTAGE));
        add(0, 5);
        finish();

        assertThat(status().losesReadings()).isTrue();
        assertThat(status().shortfall()).contains("db://a: 5 readings undelivered and lost.");
    }

    @Test
    void aSpoolHandsThemToTheNextRun(@TempDir Path folder) throws InterruptedException {
        var spool = new SpoolSettings(folder, 1 << 20);
        start(spool, failing(Fault.OUTAGE));
        add(0, 5);
        finish();
        assertThat(status().losesReadings()).isFalse();
        assertThat(status().shortfall()).contains("db://a: 5 readings undelivered and kept in the spool.");

        for (int run = 0; run < 2; run++) {
            start(spool, HEALTHY);
            finish();
        }

        assertThat(server.stored).isEqualTo(range(0, 5));
    }

    @Test
    void anOutputCannotBeGivenTwice() {
        assertThatThrownBy(() -> ReadingDelivery.start(List.of(server, server), null, log::add))
                .hasMessage("The output db://a is given twice.");
    }

    private void start(SpoolSettings spool, FakeServer.Behaviour behaviour) throws InterruptedException {
        delivery = ReadingDelivery.start(List.of(server.that(behaviour)), spool, IMPATIENT, log::add);
    }

    private void startWithOneBatch(int readings, FakeServer.Behaviour behaviour) throws InterruptedException {
        start(null, behaviour);
        delivery.add(range(0, readings).stream().map(SampleReadings::counter).toList(), Map.of(), LONG);
    }

    private void add(int from, int to) {
        range(from, to).forEach(n -> delivery.add(List.of(SampleReadings.counter(n)), Map.of(), LONG));
    }

    private void finish() throws InterruptedException {
        delivery.finish(LONG);
        delivery.close();
    }

    private OutputStatus status() {
        return delivery.status().get(0);
    }

    private static void await(Callable<Boolean> condition) {
        Awaitility.await().atMost(LONG).pollInterval(Duration.ofMillis(10)).until(condition);
    }

    @Test
    void aFaultThatRejectsEveryReadingIsAnOutage() throws InterruptedException {
        start(null, HEALTHY);
        add(0, 10);
        await(() -> server.stored.size() == 10);
        server.that(rejecting(value -> true));
        add(10, 300);
        await(() -> status().failures() >= 3);
        assertThat(status()).returns(290L, OutputStatus::waiting).returns(0L, OutputStatus::rejected);
        assertThat(log).singleElement().asString().contains("It rejects every reading that waits", "Not that one");

        server.that(HEALTHY);
        finish();
        assertThat(server.stored).containsAll(range(0, 300));
        assertThat(status().shortfall()).isEmpty();
    }

    @Test
    void aLongRunOfRejectedReadingsIsDroppedOnceANewerOneIsTaken() throws InterruptedException {
        start(null, failing(Fault.OUTAGE));
        add(0, 6000);
        server.that(rejecting(value -> value < 6000));
        await(() -> log.stream().anyMatch(line -> line.contains("rejects every reading")));
        var next = new AtomicInteger(6000);
        await(() -> {
            add(next.get(), next.incrementAndGet());
            return status().rejected() == 6000;
        });
        finish();

        assertThat(server.stored).containsAll(range(6000, next.get()));
    }

    @Test
    void aMuteServerIsGivenUpAtTheEndLongBeforeItsTimeLimit() throws InterruptedException {
        var timing = new DeliveryTiming(Duration.ofDays(1), Duration.ZERO, Duration.ZERO);
        delivery = ReadingDelivery.start(
                List.of(server.that(values -> Thread.sleep(values.isEmpty() ? 0 : Long.MAX_VALUE))),
                null,
                timing,
                log::add);
        add(0, 5);
        delivery.finish(Duration.ofDays(1));

        assertThat(status().shortfall()).contains("db://a: 5 readings undelivered and lost.");
    }

    private static FakeServer.Behaviour rejecting(Predicate<Integer> bad) {
        return values -> {
            if (values.stream().anyMatch(bad)) {
                throw new DeliveryException(Fault.CONTENT, "Not that one");
            }
        };
    }
}
