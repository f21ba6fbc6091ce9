package dev.energymeters.plc4x.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.plc4x.internal.family.DeclaredModel;
import dev.energymeters.plc4x.internal.family.FamilyProfile;
import dev.energymeters.plc4x.internal.job.TagAssignment;
import dev.energymeters.plc4x.internal.plan.TagGroup;
import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.plc4x.internal.request.TagSelector;
import dev.energymeters.plc4x.internal.schedule.PeriodicPoll;
import dev.energymeters.spi.Probe;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.catalog.Catalog;
import dev.energymeters.spi.internal.modbus.Framing;
import dev.energymeters.spi.internal.registermap.MeterModel;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Timing, fairness, back-off and what is remembered of a meter, in virtual time. */
class SharedBusTest {

    private final Rig rig = new Rig(Framing.RTU, true);
    private final BusSession session = rig.session(1, 0);

    private CompletableFuture<TagResult[]> start(int unit, String... tags) {
        return session.read(Rig.poll(unit, tags), () -> false);
    }

    private void identify(int... units) {
        Arrays.stream(units).forEach(unit -> rig.read(session, unit, "Tariff"));
        rig.sent.clear();
    }

    private long identifications() {
        return rig.sent.stream()
                .filter(sent -> sent.function() == 3 && sent.address() + sent.count() == 4118)
                .count();
    }

    @Test
    void metersTakeTurnsWithTheSilentIntervalBetween() {
        identify(1, 2);
        IntStream.range(0, 3).forEach(i -> start(1, "VoltageL1"));
        start(2, "VoltageL1");
        start(2, "VoltageL1");
        rig.loop.pass(1000);

        assertThat(rig.sent).extracting(Rig.Sent::unit).containsExactly(1, 2, 1, 2, 1);
        long threeAndAHalfCharacters = 2_005_000;
        assertThat(rig.sent.get(1).nanos() - rig.sent.get(0).nanos())
                .isGreaterThan(Rig.RESPONSE_MILLIS * 1_000_000 + threeAndAHalfCharacters);
    }

    @Test
    void aDeadMeterCostsOneRequestInThirtySecondsAndIsFoundAgain() {
        identify(1);
        rig.dead.add(1);
        for (int second = 0; second < 600; second++) {
            if (second == 120) {
                rig.sent.clear();
            }
            assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo("REMOTE_ERROR");
            rig.loop.pass(1000);
        }
        assertThat(rig.sent).hasSizeBetween(14, 17);
        assertThat(rig.read(session, 1, "driver:Online")).isEqualTo("false");

        rig.dead.clear();
        rig.loop.pass(30_000);

        assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo(Rig.pattern(1, 4267));
        assertThat(rig.read(session, 1, "driver:Online")).isEqualTo("true");
    }

    @Test
    void theCodingIsReadAgainEachMinuteAndAfterAReconnectSilenceOrWrite() {
        identify(1);
        rig.loop.pass(58_000);
        rig.read(session, 1, "VoltageL1");
        assertThat(identifications()).isZero();

        List<Runnable> doubts =
                List.of(() -> rig.loop.pass(2000), rig::hangUp, () -> rig.write(session, "StopBits", 2), () -> {
                    rig.lose();
                    rig.lose();
                    rig.read(session, 1, "VoltageL1");
                });
        for (Runnable doubt : doubts) {
            doubt.run();
            rig.sent.clear();
            rig.read(session, 1, "VoltageL1");
            assertThat(identifications()).isEqualTo(1);
        }
    }

    @Test
    void identifyingAgainTakesOneRequestUnlessTheMeterRefusesIt() {
        identify(1);
        rig.loop.pass(60_000);
        rig.read(session, 1, "VoltageL1");
        assertThat(rig.sent).extracting(Rig.Sent::count).containsExactly(2, 18);

        rig.refused.add(4113);
        for (int minute = 0; minute < 2; minute++) {
            rig.loop.pass(60_000);
            rig.sent.clear();
            assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo(Rig.pattern(1, 4267));
        }
        assertThat(rig.sent).extracting(Rig.Sent::count).containsExactly(2, 13, 1);
    }

    @Test
    void registersFromAfterAReconnectAreNotDecodedAsBefore() {
        identify(1);
        rig.next(reply -> rig.loop.execute(() -> {
            rig.registers.putAll(Map.of(4117, 0, 4267, 0x4362, 4268, 0xD99A));
            rig.hangUp();
        }));

        assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo("226.85");
    }

    @Test
    void lostProbesDoNotMakeAMeterUnknown() {
        rig.lose();
        rig.lose();
        assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo(Rig.pattern(1, 4267));

        rig.hangUp();
        rig.ignored.add(4100);
        assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo("REMOTE_ERROR");
    }

    @Test
    void aFamilyThatThrowsAnErrorDoesNotBlockItsMeter() {
        var broken = new DeclaredModel(
                new FamilyProfile() {
                    @Override
                    public String name() {
                        return "broken";
                    }

                    @Override
                    public Catalog catalog() {
                        throw new AssertionError();
                    }

                    @Override
                    public boolean recognizes(Probe probe) {
                        throw new AssertionError("a user's bug");
                    }

                    @Override
                    public RegisterMap map(Probe probe, MeterModel claimed) {
                        throw new AssertionError();
                    }
                },
                null);
        var poll = new TagGroup(1, broken, List.of(new TagSelector("VoltageL1", broken)));

        assertThat(rig.loop.finish(session.read(poll, () -> false))[0].status()).isEqualTo(TagStatus.INTERNAL_ERROR);
        assertThat(rig.read(session, 1, "VoltageL1")).isEqualTo(Rig.pattern(1, 4267));
    }

    @Test
    void aRefusedRegisterFailsAloneAndIsNotAskedForAgain() {
        identify(1);
        rig.refused.addAll(List.of(4270, 4275));
        String[] tags = {"VoltageL1", "VoltageL2", "VoltageL3", "CurrentL1"};
        for (int round = 0; round < 3; round++) {
            rig.sent.clear();
            assertThat(rig.loop.finish(start(1, tags)))
                    .extracting(Rig::text)
                    .containsExactly(Rig.pattern(1, 4267), "NOT_FOUND", Rig.pattern(1, 4271), Rig.pattern(1, 4279));
        }
        assertThat(rig.sent).extracting(Rig.Sent::address).containsExactly(4267, 4271, 4279);

        rig.refused.clear();
        rig.loop.pass(60_000);
        assertThat(rig.loop.finish(start(1, tags))[1].status()).isEqualTo(TagStatus.OK);
    }

    @Test
    void theQueueIsBoundedAndEveryRequestEndsWithinItsTotalTimeOut() {
        identify(1);
        IntStream.range(0, 2000).forEach(i -> rig.next(reply -> rig.deliver(900, reply)));
        var reads =
                IntStream.range(0, 1100).mapToObj(i -> start(1, "VoltageL1")).toList();

        rig.loop.pass(1);
        assertThat(reads.stream().filter(CompletableFuture::isDone).map(read -> read.join()[0].status()))
                .hasSize(75)
                .containsOnly(TagStatus.REMOTE_BUSY);

        rig.loop.pass(60_000);
        assertThat(reads).allMatch(CompletableFuture::isDone);
        int sent = rig.sent.size();
        rig.loop.pass(60_000);
        assertThat(rig.sent).as("expired requests are not sent").hasSize(sent);
    }

    @Test
    void silenceCountsEvenIfTheCallerLeavesBeforeTheRetry() {
        identify(1);
        rig.dead.add(1);
        long start = rig.loop.epochMillis();

        rig.loop.finish(session.read(Rig.poll(1, "VoltageL1"), () -> rig.loop.epochMillis() > start + 500));

        assertThat(rig.read(session, 1, "driver:Online")).isEqualTo("false");
    }

    @Test
    void aBroadcastInTheMiddleOfAPollIsNoticed() {
        identify(1);
        rig.dead.add(0);
        var broadcast = new TagAssignment(new TagSelector("FreezeStatus", Rig.FAMILIES.claim("finder7m")), 1);
        rig.next(firstBlock -> {
            rig.deliver(Rig.RESPONSE_MILLIS, firstBlock);
            session.write(0, broadcast.selector().declared(), List.of(broadcast), () -> false);
            // It stands for one that changes the coding.
            rig.registers.putAll(Map.of(4117, 0, 4267, 0x4362, 4268, 0xD99A));
        });

        assertThat(Rig.text(rig.loop.finish(start(1, "ActivePowerL1", "VoltageL1"))[1]))
                .isEqualTo("226.85");
    }

    @Test
    void aRequestThatWasGivenUpIsNotSent() {
        identify(1);
        var gaveUp = new AtomicBoolean();
        start(1, "VoltageL1");
        var unwanted = session.read(Rig.poll(1, "CurrentL1"), gaveUp::get);
        rig.loop.pass(10);
        gaveUp.set(true);

        rig.loop.finish(unwanted);

        assertThat(rig.sent).extracting(Rig.Sent::address).containsExactly(4267);
    }

    @Test
    void maxAgeServesAValueAgainWithItsTrueTimeEvenIfItsCallerLeft() {
        BusSession leaving = rig.session(1, 5000);
        leaving.read(Rig.poll(1, "VoltageL1"), () -> true);
        rig.loop.pass(10);
        leaving.close();
        rig.loop.pass(4000);
        rig.sent.clear();

        TagResult again = rig.loop.finish(rig.session(1, 5000).read(Rig.poll(1, "VoltageL1"), () -> false))[0];
        assertThat(Rig.text(again)).isEqualTo(Rig.pattern(1, 4267));
        assertThat(again.epochMillis()).isBetween(120L, 200L);
        assertThat(rig.sent).isEmpty();

        rig.loop.pass(1200);
        rig.read(rig.session(1, 5000), 1, "VoltageL1");
        assertThat(rig.sent).hasSize(1);
    }

    @Test
    void aLineThatIsNeverSilentGivesAnErrorAndNoCollision() {
        identify(1);
        IntStream.range(0, 5000).forEach(millis -> rig.deliver(millis, new byte[] {-1}));

        TagResult reading = rig.loop.finish(start(1, "VoltageL1"))[0];

        assertThat(reading.error()).contains("never silent");
        assertThat(rig.sent).isEmpty();
    }

    @Test
    void feedsThatFallDueTogetherShareRequestsAndDoNotDrift() {
        identify(1);
        PeriodicPoll.Sink sink = readings -> CompletableFuture.completedFuture(null);
        session.start(List.of(session.feed(Rig.poll(1, "VoltageL1"), Duration.ofSeconds(1), sink)));
        long origin = rig.loop.nanoTime();
        rig.loop.pass(300);
        BusSession other = rig.session(1, 0);
        other.start(List.of(other.feed(Rig.poll(1, "VoltageL2"), Duration.ofSeconds(2), sink)));
        rig.loop.pass(500);
        rig.sent.clear();

        rig.loop.pass(50_000);

        assertThat(rig.sent).hasSize(50).allMatch(sent -> (sent.nanos() - origin) % 1_000_000_000 == 0);
        assertThat(rig.sent).filteredOn(sent -> sent.count() == 4).hasSize(25);
    }

    @Test
    void aFeedThatIsTooFastForTheBusSkipsAndCounts() {
        identify(1);
        var delivered = new AtomicInteger();
        PeriodicPoll feed = session.feed(
                Rig.poll(1, "VoltageL1"),
                Duration.ofMillis(10),
                readings -> CompletableFuture.completedFuture(delivered.incrementAndGet()));
        session.start(List.of(feed));
        rig.loop.pass(995);
        feed.cancel();
        rig.loop.pass(5000);

        assertThat(rig.sent).hasSizeBetween(20, 25);
        assertThat(delivered.get()).isBetween(rig.sent.size() - 1, rig.sent.size());
        assertThat(rig.read(session, 1, "driver:SkippedPolls")).isEqualTo(Integer.toString(100 - rig.sent.size()));
    }

    @Test
    void aFeedSkipsAndCountsWhileItsSinkIsCongested() {
        identify(1);
        var congested = new AtomicBoolean(true);
        var sink = new PeriodicPoll.Sink() {
            @Override
            public CompletableFuture<?> accept(TagResult[] results) {
                return CompletableFuture.completedFuture(null);
            }

            @Override
            public boolean isCongested() {
                return congested.get();
            }
        };
        session.start(List.of(session.feed(Rig.poll(1, "VoltageL1"), Duration.ofSeconds(1), sink)));
        rig.loop.pass(2500);
        assertThat(rig.sent).isEmpty();

        congested.set(false);
        rig.loop.pass(2000);

        assertThat(rig.sent).hasSize(2);
        assertThat(rig.read(session, 1, "driver:SkippedPolls")).isEqualTo("3");
    }

    @Test
    void aFeedWithoutAnIntervalIsNoFasterThanTheMeterRefreshes() {
        rig.registers.putAll(Map.of(1, 40, 6, 0x3745, 7, 0x3233));
        rig.refused.add(4100);
        session.start(List.of(
                session.feed(Rig.poll(1, "Voltage"), null, readings -> CompletableFuture.completedFuture(null))));

        rig.loop.pass(29_000);

        assertThat(rig.sent).filteredOn(sent -> sent.address() == 35).hasSize(6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onModbusTcpALateReplyDoesNotFillUpATruncatedOne(boolean inOnePiece) {
        var gateway = new Rig(Framing.TCP, false);
        BusSession patient = gateway.session(1, 0);
        gateway.read(patient, 1, "Tariff");
        var late = new AtomicReference<byte[]>();
        gateway.next(late::set);
        gateway.read(patient, 1, "Frequency");
        gateway.letThrough(1);
        gateway.next(reply -> {
            // The registers are missing, and the late reply's first four bytes stand in their place.
            System.arraycopy(late.get(), 0, reply, 9, 4);
            int split = inOnePiece ? reply.length : 9;
            gateway.deliver(1, Arrays.copyOf(reply, split));
            gateway.deliver(2, Arrays.copyOfRange(reply, split, reply.length));
        });

        assertThat(gateway.read(patient, 1, "VoltageL1")).isEqualTo(Rig.pattern(1, 4267));
    }

    @Test
    void aSocketThatWentSilentIsReplaced() {
        var gateway = new Rig(Framing.TCP, false);
        BusSession patient = gateway.session(1, 0);
        gateway.read(patient, 1, "VoltageL1");
        gateway.dead.add(1);
        gateway.read(patient, 1, "VoltageL1");
        assertThat(gateway.opens).isEqualTo(1);

        gateway.read(patient, 1, "VoltageL1");

        assertThat(gateway.opens).isEqualTo(2);
    }
}
