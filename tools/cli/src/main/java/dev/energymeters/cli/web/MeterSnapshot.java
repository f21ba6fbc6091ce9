package dev.energymeters.cli.web;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.toSet;

import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.meterlist.MeterEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a meter after a poll.
 *
 * @param readings those of the last poll; none before the first
 * @param lastGood for each of them that failed, the last one of its tag that did not
 * @param discontinuity the latest
 */
record MeterSnapshot(
        MeterEntry meter,
        Duration interval,
        List<Reading> readings,
        Map<String, Reading> lastGood,
        @Nullable Reading discontinuity) {

    /** On top of two intervals, for a poll that waits for its turn on the bus. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    /** Long enough for someone who looks once a day. */
    private static final Duration STANDS_OUT_FOR = Duration.ofDays(1);

    MeterSnapshot after(List<Reading> all) {
        Reading latest =
                all.stream().filter(Reading::isDiscontinuity).findFirst().orElse(discontinuity);
        List<Reading> poll = all.stream().anyMatch(Reading::isDiscontinuity)
                ? all.stream().filter(not(Reading::isDiscontinuity)).toList()
                : all;
        if (poll.stream().allMatch(Reading::isOk)) {
            return new MeterSnapshot(meter, interval, poll, Map.of(), latest);
        }
        var good = new HashMap<>(lastGood);
        readings.stream().filter(Reading::isOk).forEach(reading -> good.put(reading.tag(), reading));
        good.keySet()
                .retainAll(poll.stream()
                        .filter(not(Reading::isOk))
                        .map(Reading::tag)
                        .collect(toSet()));
        return new MeterSnapshot(meter, interval, poll, Map.copyOf(good), latest);
    }

    MeterCondition state(Instant now) {
        if (readings.isEmpty()) {
            return MeterCondition.WAITING;
        }
        boolean allOk = readings.stream().allMatch(Reading::isOk);
        // The driver's own tags have values for a dead meter too.
        if (!allOk
                && readings.stream()
                        .noneMatch(reading -> reading.isOk() && !reading.tag().startsWith("driver:"))) {
            return MeterCondition.FAILED;
        }
        if (readings.stream().anyMatch(reading -> isOverdue(reading, now))) {
            return MeterCondition.STALE;
        }
        if (recentDiscontinuity(now).isPresent()) {
            return MeterCondition.REPLACED;
        }
        return allOk ? MeterCondition.OK : MeterCondition.PARTIAL;
    }

    Optional<Reading> recentDiscontinuity(Instant now) {
        return Optional.ofNullable(discontinuity)
                .filter(told -> told.timestamp().plus(STANDS_OUT_FOR).isAfter(now));
    }

    /** Its gateway or port, as the list spells it. */
    String bus() {
        String connection = meter.connection();
        int options = connection.indexOf('?');
        return connection.substring(connection.indexOf(':') + 1, options < 0 ? connection.length() : options);
    }

    /** A reading from the future is overdue too: the clock was set back, so its age is unknown. */
    boolean isOverdue(Reading reading, Instant now) {
        Duration age = Duration.between(reading.timestamp(), now).abs();
        return age.compareTo(interval.multipliedBy(2).plus(GRACE)) > 0;
    }

    /** The reading if it is good, or else the last good one of its tag. */
    Optional<Reading> lastValue(Reading reading) {
        return Optional.ofNullable(reading.isOk() ? reading : lastGood.get(reading.tag()));
    }

    Optional<Reading> power() {
        return headline("ActivePower", "W");
    }

    Optional<Reading> energy() {
        return headline("ActiveEnergy", "kWh");
    }

    /** The total, or for a meter that is not asked for it, the first reading in its unit. */
    private Optional<Reading> headline(String total, String unit) {
        return readings.stream()
                .filter(reading -> reading.tag().equals(total) || reading.tag().endsWith(":" + total))
                .findFirst()
                .or(() -> readings.stream()
                        .filter(reading -> unit.equals(reading.unit()))
                        .findFirst());
    }
}
