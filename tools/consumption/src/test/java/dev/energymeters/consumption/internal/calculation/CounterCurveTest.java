package dev.energymeters.consumption.internal.calculation;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.consumption.internal.source.CountSieve;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CounterCurveTest {
    private static final long QUARTER = PeriodLength.QUARTER_MILLIS;
    private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();

    /** In these a glitch looks like the way back from a break, or two breaks in a row look like a load. */
    private static final List<Integer> HARD_SEEDS =
            List.of(2029, 2179, 2676, 3237, 3269, 4280, 4292, 4943, 6973, 11112, 11243, 11248);

    /** These series could have come about in two ways, so that a part of them must be left out. */
    private static final List<Integer> AMBIGUOUS_SEEDS = List.of(2646, 2888);

    /** A reading each quarter-hour; a dash for none. */
    private static List<Count> counts(String values) {
        String[] each = values.split(" ");
        return IntStream.range(0, each.length)
                .filter(i -> !each[i].equals("-"))
                .mapToObj(i -> new Count(START + i * QUARTER, new BigDecimal(each[i])))
                .toList();
    }

    private static List<Consumption> quarters(CounterKind kind, List<Count> counts, int number, Discontinuity... told) {
        CounterCurve curve = CountCleaner.clean(new Counter("ActiveEnergy", "kWh", kind), counts, List.of(told));
        return IntStream.range(0, number)
                .mapToObj(i -> curve.quarterAt(START + i * QUARTER))
                .toList();
    }

    /** Each quarter's use, with ~ if it is estimated and ! if it is incomplete. */
    private static String used(List<Consumption> quarters) {
        return quarters.stream()
                .map(each -> (each.used() == null
                                ? ""
                                : each.used().stripTrailingZeros().toPlainString())
                        + List.of("", "~", "!").get(each.quality().ordinal()))
                .collect(joining(" "));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a gap                    | LIFETIME | 100 101 - - 107 108              | 1 2~ 2~ 2~ 1
            a late start             | LIFETIME | - 101 102 -                      | ! 1 !
            one reading              | LIFETIME | - 101 -                          | ! !
            a spike                  | LIFETIME | 100 101 1000102 103 104          | 1 1~ 1~ 1
            a small spike            | LIFETIME | 100 101 132 103 104              | 1 1~ 1~ 1
            a spike that counts on   | LIFETIME | 100 101 152 153 154 105 106      | 1 1~ 1~ 1~ 1~ 1
            a dip                    | LIFETIME | 100 101 90 103 104               | 1 1~ 1~ 1
            zeros                    | LIFETIME | 10 11 0 0 0 15 16                | 1 1~ 1~ 1~ 1~ 1
            zeros at first           | LIFETIME | 0 0 50 51 52 53                  | 0 ! 1 1 1
            zeros at first and later | LIFETIME | 0 0 50 51 52 53 0 0 56 57        | 0 ! 1 1 1 1~ 1~ 1~ 1
            a slip that stays        | LIFETIME | 100 101 102 102.1 101.6 101.6 103.6 | 1 1 0.1 0.5~ 0.5~ 0.5~
            garbage                  | LIFETIME | 100 101 9e6 3 7e4 105 106        | 1 1~ 1~ 1~ 1~ 1
            a wrong scale            | LIFETIME | 100 101 102000 103000 104 105    | 1 1~ 1~ 1~ 1
            a reset                  | LIFETIME | 5000 5001 0.5 1.5 2.5            | 1 ! 1 1
            a reset that catches up  | LIFETIME | 3 4 0 1 2 3 4 5 6                | 1 ! 1 1 1 1 1 1
            a roll-over              | LIFETIME | 999998.5 999999.5 0.5 1.5        | 1 ! 1
            a swap                   | LIFETIME | 100 101 72817 72818 72819        | 1 ! 1 1
            a swap in a gap          | LIFETIME | 100 101 102 - - - - - 2000 2001  | 1 1 ! ! ! ! ! ! 1
            a new ratio              | LIFETIME | 100 101 4080 4120 4160           | 1 ! 40 40
            a swap, then a new ratio | LIFETIME | 100 101 9000 360000 360040 360080 | 1 ! ! 40 40
            a swap, then a glitch    | LIFETIME | 500 501 5020 5030 5040 505 5060 5070 | 1 ! 10 10 10~ 10~ 10
            either order fits        | LIFETIME | 500 501 5020 5030 504 505 506 5070 5080 | 1 ! ! ! ! ! ! 10
            a load or a return       | LIFETIME | 5 0.5 0.6 0.8 9 18 27 | ! 0.1 0.2 ! 9 9
            a load step              | LIFETIME | 100 101 102 402 702 1002         | 1 1 300 300 300
            a short load             | LIFETIME | 100 100.01 100.02 150 150.01     | 0.01 0.01 49.98 0.01
            jitter                   | LIFETIME | 100.01 100 100.01 100 100.02     | 0 0 0 0.01
            a balance                | BALANCE  | 2 3 1 -2 -1 0 4                  | 1 -2 -3 1 1 4
            a balance with a glitch  | BALANCE  | 500 499 0 497 90000 495          | -1 -1~ -1~ -1~ -1~
            export counted downwards | LIFETIME | -10 -11 -13                      | -1 -2
            """)
    void isRightWhereADifferenceIsWrong(String what, CounterKind kind, String values, String expected) {
        assertThat(used(quarters(kind, counts(values), values.split(" ").length - 1)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            100 101 110 111 112 | the serial number changed from 1 to 2 | 1 ! 1 1
            100 101 110 111 112 | ActiveEnergy rose from 101 to 110 kWh | 1 ! 1 1
            100 101 110 111 112 | ActiveEnergyL1 fell from 9 to 0 kWh   | 1 9 1 1
            100 101 900 103 104 | ActiveEnergy rose from 101 to 900 kWh | 1 1~ 1~ 1
            """)
    void goesByWhatTheDriverSaidUnlessTheCounterReturns(String values, String text, String expected) {
        List<Consumption> quarters =
                quarters(CounterKind.LIFETIME, counts(values), 4, new Discontinuity(START + 2 * QUARTER, text));

        assertThat(used(quarters)).isEqualTo(expected);
        assertThat(quarters.get(1).notes()).isEqualTo(expected.contains("!") ? List.of(text) : List.of());
    }

    @Test
    void readingsJustAfterTheBoundariesStandForThem() {
        List<Count> late = counts("100 101 102 0 1").stream()
                .map(count -> new Count(count.millis() + 31, count.value()))
                .toList();

        assertThat(used(quarters(CounterKind.LIFETIME, late, 5))).isEqualTo("1 1 ! 1 !");
    }

    @Test
    void onlyAQuarterHourThatIsWhollyKnownHasAPeak() {
        List<Count> counts = new ArrayList<>(counts("- 109 110"));
        counts.add(new Count(START + QUARTER / 2, new BigDecimal(100)));
        List<Consumption> quarters = quarters(CounterKind.LIFETIME, counts, 2);
        Consumption both = quarters.get(0).then(quarters.get(1));

        assertThat(used(quarters)).isEqualTo("9! 1");
        assertThat(quarters.get(0).highestQuarter()).isNull();
        assertThat(both.highestQuarter()).isEqualByComparingTo("1");
        assertThat(both.peakAt()).isEqualTo(START + QUARTER);
        assertThat(quarters.get(1).beside(quarters.get(0)).highestQuarter()).isNull();
    }

    /** A load with steps is read at a seeded interval, through glitches of any length and real breaks, in any order. */
    @ParameterizedTest
    @MethodSource("seeds")
    void theSumIsTheTrueConsumptionButForWhatTheBreaksHide(int seed) {
        var random = new Random(seed);
        long interval = List.of(20_000L, 60_000L, 300_000L, QUARTER).get(random.nextInt(4));
        int readings = (int) (5 * 96 * QUARTER / interval);
        double baseKw = List.of(0.3, 4.0, 60.0).get(random.nextInt(3));
        var counts = new ArrayList<Count>();
        long wattHours = random.nextLong(2_000_000, 90_000_000);
        long knowable = 0;
        int breaks = 0;
        double kw = baseKw;
        int quietUntil = 8;
        int glitchEnd = 0;
        LongUnaryOperator glitch = LongUnaryOperator.identity();
        for (int i = 0; i <= readings; i++) {
            kw = random.nextLong(6 * QUARTER) < interval
                    ? baseKw * List.of(0.0, 0.5, 1.0, 6.0).get(random.nextInt(4))
                    : kw;
            long step = i == 0 ? 0 : Math.round(kw * interval / 3600);
            wattHours += step;
            knowable += step;
            if (i > quietUntil && i < readings * 0.7 && random.nextInt(readings / 6) == 0) {
                if (random.nextInt(3) == 0) {
                    wattHours = wattHours > 2_000_000 && breaks == 0 && random.nextBoolean()
                            ? 5000
                            : wattHours + random.nextLong(100_000_000, 900_000_000);
                    knowable -= step;
                    breaks++;
                } else {
                    long offset = random.nextLong(20_000_000, 50_000_000);
                    glitch = List.<LongUnaryOperator>of(
                                    value -> 0, value -> value + offset, value -> 1000 * offset, value -> value / 10)
                            .get(random.nextInt(4));
                    glitchEnd = i + 1 + (random.nextBoolean() ? 0 : random.nextInt(readings / 5));
                }
                quietUntil = Math.max(i, glitchEnd) + 8;
            }
            counts.add(new Count(
                    START + i * interval,
                    BigDecimal.valueOf(i < glitchEnd ? glitch.applyAsLong(wattHours) : wattHours, 3)));
            if (random.nextInt(20) == 0) {
                counts.add(counts.get(counts.size() - 1));
            }
        }
        var thinned = new ArrayList<Count>();
        var sieve = new CountSieve(new Counter("ActiveEnergy", "kWh", CounterKind.LIFETIME), thinned::add);
        counts.forEach(sieve::offer);
        sieve.newest().ifPresent(thinned::add);
        Collections.shuffle(counts, random);

        for (List<Count> given : List.of(counts, thinned)) {
            List<Consumption> quarters = quarters(CounterKind.LIFETIME, given, 5 * 96);
            Consumption all = quarters.stream().reduce(Consumption::then).orElseThrow();

            if (quarters.stream()
                    .flatMap(each -> each.notes().stream())
                    .anyMatch(note -> note.contains("cannot tell"))) {
                assertThat(seed).isIn(AMBIGUOUS_SEEDS);
                assertThat(all.used()).isLessThan(BigDecimal.valueOf(knowable, 3));
            } else {
                assertThat(all.used()).isEqualByComparingTo(BigDecimal.valueOf(knowable, 3));
            }
            assertThat(all.quality()).isEqualTo(breaks == 0 ? Quality.MEASURED : Quality.INCOMPLETE);
            assertThat(quarters)
                    .allMatch(
                            quarter -> quarter.used() == null || quarter.used().signum() >= 0);
        }
    }

    static IntStream seeds() {
        return IntStream.concat(
                        IntStream.range(0, Integer.getInteger("report.seeds", 150)),
                        Stream.concat(HARD_SEEDS.stream(), AMBIGUOUS_SEEDS.stream())
                                .mapToInt(seed -> seed))
                .distinct();
    }
}
