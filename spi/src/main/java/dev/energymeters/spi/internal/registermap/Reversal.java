package dev.energymeters.spi.internal.registermap;

import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.vocabulary.Measurand;
import dev.energymeters.spi.internal.vocabulary.Quantity;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Turns the tags of a meter that is wired the other way round into those of its circuit. */
record Reversal(RegisterMap map) {
    private static final BigDecimal HALF_TURN = BigDecimal.valueOf(180);
    private static final Map<String, String> OPPOSITES =
            Map.of("ImportPower", "ExportPower", "ExportPower", "ImportPower");
    private static final Pattern DIRECTED_UNIT = Pattern.compile("(?i)[mkg]?(var|w)h?");
    private static final Pattern DIRECTED_NAME = Pattern.compile("(?i).*(PowerFactor|PowerAngle|CosPhi).*");
    private static final Pattern UNDIRECTED_NAME = Pattern.compile("(?i).*Absolute.*|Inductive.*");
    private static final Pattern COS_PHI = Pattern.compile("(?i)CosPhi(L[123])?");

    /** Takes a measured value. Empty if the meter does not give what it would need. */
    Optional<Tag> of(Tag tag) {
        return Measurand.parse(tag.name())
                .map(measurand -> ofShared(tag, measurand))
                .orElseGet(() -> ofOther(tag));
    }

    private Optional<Tag> ofShared(Tag tag, Measurand measurand) {
        boolean isExtreme = !measurand.opposite().equals(measurand);
        return switch (measurand.quantity()) {
            case ACTIVE_ENERGY, REACTIVE_ENERGY, APPARENT_ENERGY -> Optional.of(ofEnergy(tag, measurand));
            case ACTIVE_POWER, REACTIVE_POWER -> Optional.of(opposite(tag, measurand, BigDecimal::negate));
            case POWER_FACTOR -> Optional.of(ofPowerFactor(tag, measurand));
            case POWER_ANGLE -> isExtreme ? Optional.empty() : Optional.of(mapped(tag, Reversal::turned));
            case CURRENT -> Optional.of(mapped(tag, BigDecimal::abs));
            default -> Optional.of(tag);
        };
    }

    private Tag ofEnergy(Tag tag, Measurand energy) {
        return switch (energy.direction()) {
            case BALANCE -> mapped(tag, BigDecimal::negate);
            // Some meters count export downwards.
            case EXPORT -> opposite(tag, energy, BigDecimal::abs);
            case IMPORT ->
                energy.quantity() == Quantity.APPARENT_ENERGY
                                && map.find(energy.opposite().name()).isEmpty()
                        ? tag
                        : opposite(tag, energy, UnaryOperator.identity());
        };
    }

    /** The power gives the sign, since not every meter's power factor has that of the direction. */
    private Tag ofPowerFactor(Tag tag, Measurand factor) {
        ValueSource power = map.find(Quantity.ACTIVE_POWER.stem() + factor.phase() + factor.suffix())
                .map(Tag::source)
                .orElse(null);
        if (power == null || !factor.opposite().equals(factor)) {
            return opposite(tag, factor, BigDecimal::negate);
        }
        ValueSource own = tag.requireSource();
        return tag.withSource(own.refined(List.of(power), snapshot -> {
            BigDecimal size = own.readNumber(snapshot).abs();
            return power.readNumber(snapshot).signum() > 0 ? size.negate() : size;
        }));
    }

    private Optional<Tag> ofOther(Tag tag) {
        String name = tag.name();
        if (OPPOSITES.containsKey(name)) {
            return map.find(OPPOSITES.get(name)).map(other -> other.withSource(tag.requireSource()));
        }
        if (COS_PHI.matcher(name).matches() && tag.type() == ValueType.REAL) {
            return Optional.of(mapped(tag, BigDecimal::negate));
        }
        boolean isDirected = DIRECTED_UNIT.matcher(tag.label().unit()).matches()
                || DIRECTED_NAME.matcher(name).matches();
        return isDirected && !UNDIRECTED_NAME.matcher(name).matches() ? Optional.empty() : Optional.of(tag);
    }

    private static Tag opposite(Tag tag, Measurand measurand, UnaryOperator<BigDecimal> value) {
        return Tag.derived(
                        measurand.opposite(),
                        tag.label().group(),
                        tag.requireSource().mapped(value))
                .withCounterKind(tag.counterKind());
    }

    private static Tag mapped(Tag tag, UnaryOperator<BigDecimal> value) {
        return tag.withSource(tag.requireSource().mapped(value));
    }

    private static BigDecimal turned(BigDecimal degrees) {
        return degrees.signum() > 0 ? degrees.subtract(HALF_TURN) : degrees.add(HALF_TURN);
    }
}
