package dev.energymeters.plc4x.internal.plausibility;

import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.format.ValueCoding;
import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import org.jspecify.annotations.Nullable;

/** How one counter of one model can move. Counts are in the tag's unit, and a counter may count downwards from 0. */
final class CounterCheck {
    private static final double WATT_SECONDS_IN_A_KWH = 3.6e6;
    /** A float has seven digits. */
    private static final double FLOAT_STEP = 1.2e-7;

    private static final int FEW_STEPS = 4;
    private static final int FEW_SECONDS = 10;
    /** What those seconds may have used, in kWh, before the meter has been seen counting faster. */
    private static final double ASSUMED_USE = 0.25;

    /** A change that the model cannot have counted. */
    enum Jump {
        /** Back by a little, as with a jittering last digit or a gateway's cache. */
        SLIP,
        /** Back by more, as a resettable counter may. */
        CLEARING,
        /** One that only a glitch, a reset or another meter explains. */
        LEAP
    }

    private final CounterKind kind;

    /** What 1 kWh at the meter's terminals comes to in the tag. */
    private final double kwh;

    private final double mostPerSecond;
    private final long refreshSeconds;
    private final boolean isFloat;
    private final boolean isTotal;

    private CounterCheck(Tag tag, CounterKind kind, RegisterMap map) {
        String unit = tag.label().unit();
        boolean isEnergy = CounterKind.isEnergyUnit(unit);
        this.kind = kind;
        // A balance may be a partial counter too.
        this.isTotal = kind != CounterKind.RESETTABLE && !tag.name().startsWith("Partial");
        this.kwh = isEnergy ? kwhIn(unit) * map.installation().ratioOf(tag).factor() : 1;
        this.mostPerSecond = isEnergy
                ? kwh * QuantityLimits.mostWatts(map.model(), ValueCheck.phasesOf(tag, map)) / WATT_SECONDS_IN_A_KWH
                : Double.POSITIVE_INFINITY;
        this.refreshSeconds = map.protocol().refresh().toSeconds() + 1;
        this.isFloat = tag.requireSource().terms().stream()
                .anyMatch(term -> term.coding() instanceof ValueCoding.Scaled scaled
                        && scaled.format().type() == ValueType.REAL);
    }

    /** Null for a tag that is no counter. */
    static @Nullable CounterCheck of(Tag tag, RegisterMap map) {
        CounterKind kind = tag.counterKind();
        return kind == null ? null : new CounterCheck(tag, kind, map);
    }

    /** Whether the model can have counted from one to the other. This is all that a steady poll asks. */
    boolean canCount(double from, double to, double seconds) {
        if (hasTurnedBack(from, to) || (to == 0 && !isNearZero(from))) {
            return false;
        }
        // Some meters renew a counter only in steps of up to 1 kWh.
        double step = kwh + 2 * FEW_STEPS * FLOAT_STEP * Math.abs(to);
        return Math.abs(to - from) <= mostPerSecond * (seconds + (double) refreshSeconds) + step;
    }

    boolean hasTurnedBack(double from, double to) {
        return runsOneWay() && Math.abs(to) < Math.abs(from);
    }

    /**
     * Tells what kind of change it is that the model cannot have counted.
     *
     * @param lastDigit the size of the last digit of {@code to}
     * @param kwhPerSecond how fast the meter has lately been counting
     */
    Jump classify(double from, double to, double lastDigit, double kwhPerSecond) {
        if (!hasTurnedBack(from, to)) {
            return isTotal || Math.abs(to) > Math.abs(from) ? Jump.LEAP : Jump.CLEARING;
        }
        double step = Math.max(isFloat ? 0 : Math.min(lastDigit, kwh), FLOAT_STEP * Math.abs(from));
        double used =
                Math.max(Math.min(mostPerSecond * FEW_SECONDS, ASSUMED_USE * kwh), kwhPerSecond * kwh * FEW_SECONDS);
        // A young meter has counted only a few steps, and their loss is no slip.
        if (Math.abs(from - to) <= Math.min(Math.max((FEW_STEPS + 0.5) * step, used), Math.abs(from) / 2)) {
            return Jump.SLIP;
        }
        return isTotal ? Jump.LEAP : Jump.CLEARING;
    }

    /** In kWh a second; 0 for a counter of something else, and for a first count. */
    double pace(double from, double to, double seconds) {
        return Double.isFinite(mostPerSecond) && Math.abs(to) > Math.abs(from)
                ? Math.abs(to - from) / (kwh * seconds)
                : 0;
    }

    /** Whether a total has fallen under 1 kWh, or is first seen there. */
    boolean looksLikeStartUp(double from, double to) {
        return isTotal() && isNearZero(to) && (Double.isNaN(from) || Math.abs(to) < Math.abs(from));
    }

    /** Whether it is not meant to return to 0. */
    boolean isTotal() {
        return isTotal;
    }

    /** Whether a leap that is believed was a total's reset. One that runs both ways must have lost half. */
    boolean wasReset(double from, double to) {
        return isTotal() && Math.abs(to) < Math.abs(from) / (runsOneWay() ? 1 : 2);
    }

    private boolean isNearZero(double count) {
        return Math.abs(count) < kwh;
    }

    private boolean runsOneWay() {
        return kind == CounterKind.LIFETIME || kind == CounterKind.RESETTABLE;
    }

    /** How many of a unit of energy make 1 kWh, kvarh or kVAh. */
    private static double kwhIn(String unit) {
        return switch (SafeText.lower(unit).charAt(0)) {
            case 'k' -> 1;
            case 'm' -> 1e-3;
            case 'g' -> 1e-6;
            default -> 1e3;
        };
    }
}
