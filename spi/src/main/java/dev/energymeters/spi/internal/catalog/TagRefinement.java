package dev.energymeters.spi.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.format.NumericFormat;
import dev.energymeters.spi.internal.format.ValueCoding;
import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.registermap.GuardedField;
import dev.energymeters.spi.internal.registermap.MultipliedValue;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.registermap.ValueSource;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import dev.energymeters.spi.internal.vocabulary.Measurand;
import dev.energymeters.spi.internal.vocabulary.TagNames;
import dev.energymeters.spi.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Applies the keys of a line by which a value is more than what its registers decode to.
 *
 * @param tags those that the keys may name, by {@link TagNames#key}
 */
record TagRefinement(YamlNode line, TagRepetition repetition, Map<String, Tag> tags) {
    /** Wider than any meter's, and narrow enough to tell a garbled exponent. */
    private static final int LARGEST_EXPONENT = 12;

    private static final int DEEPEST_RATIO = 4;
    private static final List<ValueType> NUMBERS = List.of(ValueType.REAL, ValueType.INTEGER);

    /** Applies all keys but {@code multiplier}. */
    Tag refine(Tag tag) {
        RegisterField field = tag.field();
        if (field == null) {
            return tag;
        }
        checkType(tag);
        ValueSource source = guarded(tag, field);
        if (line.get("exponent").isPresent()) {
            source = withExponent(source, referenced("exponent", ValueType.INTEGER));
        }
        if (line.flag("absent-if-zero")) {
            source = absentIfZero(source, tag.name());
        }
        if (line.get("sign-from").isPresent()) {
            source = withSignOf(source, referenced("sign-from", ValueType.REAL));
        } else if (line.flag("absolute")) {
            source = withoutSign(source);
        }
        if (line.get("invalid-if").isPresent()) {
            source = guarded(source, referenced("invalid-if", ValueType.FLAG));
        }
        return tag.withSource(source);
    }

    /** Comes after all tags are refined, so that a ratio counts with the value that its own tag gives. */
    Tag multiply(Tag tag) {
        if (tag.field() == null || line.items("multiplier").isEmpty()) {
            return tag;
        }
        if (tag.target() != null) {
            throw line.error(tag.name() + " cannot have a 'multiplier', since it can be written.");
        }
        List<Tag> ratios = line.items("multiplier").stream()
                .map(name -> unlessAllOnes(referenced("multiplier", name, NUMBERS)))
                .toList();
        return tag.withSource(new MultipliedValue(tag.requireSource(), ratios));
    }

    /** Comes after all tags are multiplied, since a ratio may have a multiplier itself. */
    Tag multiplyByRatiosOfRatios(Tag tag) {
        return tag.source() instanceof MultipliedValue product
                ? tag.withSource(new MultipliedValue(product.value(), allRatios(tag, 0)))
                : tag;
    }

    private List<Tag> allRatios(Tag tag, int depth) {
        var ratios = new ArrayList<>(tag.multipliers());
        for (Tag ratio : tag.multipliers()) {
            if (depth == DEEPEST_RATIO) {
                throw line.error("'multiplier' leads in a circle, through " + ratio.name() + ".");
            }
            ratios.addAll(allRatios(requireNonNull(tags.get(TagNames.key(ratio.name()))), depth + 1));
        }
        return ratios;
    }

    private void checkType(Tag tag) {
        for (String key : List.of("exponent", "absolute", "sign-from", "multiplier")) {
            if (tag.type() != ValueType.REAL
                    && line.items(key).stream().anyMatch(value -> !value.word().equals("false"))) {
                throw line.error("'" + key + "' needs 'type: real'.");
            }
        }
        if (line.flag("absent-if-zero") && !NUMBERS.contains(tag.type()) && tag.type() != ValueType.TEXT) {
            throw line.error("'absent-if-zero' needs a number or a text.");
        }
    }

    private static Tag unlessAllOnes(Tag ratio) {
        ValueSource guard = GuardedField.measurement(requireNonNull(ratio.field()));
        ValueSource value = ratio.requireSource();
        return ratio.withSource(value.refined(List.of(), snapshot -> {
            guard.read(snapshot);
            return value.read(snapshot);
        }));
    }

    private ValueSource guarded(Tag tag, RegisterField field) {
        if (isCounter(tag, field)) {
            return GuardedField.counter(field);
        }
        boolean isMeasurement =
                tag.target() == null && Measurand.parse(tag.name()).isPresent();
        return isMeasurement ? GuardedField.measurement(field) : field;
    }

    /** A mantissa without a unit counts too, if its name says energy. A balance passes through -1, which may be all ones. */
    private boolean isCounter(Tag tag, RegisterField field) {
        if (!(field.coding() instanceof ValueCoding.Scaled scaled)) {
            return false;
        }
        boolean isMantissa = line.get("exponent").isPresent()
                && tag.label().unit().isEmpty()
                && tag.name().contains("Energy");
        return (isMantissa
                        || tag.counterKind() != null
                        || CounterKind.isEnergyUnit(tag.label().unit()))
                && !(tag.counterKind() == CounterKind.BALANCE && holdsMinusOneAsAllOnes(scaled.format()));
    }

    private static boolean holdsMinusOneAsAllOnes(NumericFormat format) {
        try {
            return HexFormat.of()
                    .formatHex(format.encodeNumber(BigDecimal.ONE.negate()))
                    .matches("f+");
        } catch (TagException e) {
            return false;
        }
    }

    private ValueSource referenced(String key, ValueType type) {
        return referenced(key, line.require(key), List.of(type)).requireSource();
    }

    private Tag referenced(String key, YamlNode reference, List<ValueType> types) {
        String name = repetition.fill(reference);
        Tag tag = tags.get(TagNames.key(name));
        if (tag == null || tag.source() == null || !types.contains(tag.type())) {
            throw line.error("'" + key + "' names " + SafeText.quote(name) + ", which is no readable "
                    + types.stream().map(type -> SafeText.lower(type.name())).collect(Collectors.joining(" or "))
                    + " tag.");
        }
        return tag;
    }

    private static ValueSource withExponent(ValueSource mantissa, ValueSource exponent) {
        return mantissa.refined(List.of(exponent), snapshot -> {
            long power = (Long) exponent.read(snapshot);
            if (power < -LARGEST_EXPONENT || power > LARGEST_EXPONENT) {
                throw TagException.invalidData("The meter gives the value an exponent of " + power + ".");
            }
            return mantissa.readNumber(snapshot).scaleByPowerOfTen((int) power);
        });
    }

    private static ValueSource absentIfZero(ValueSource source, String name) {
        return source.refined(List.of(), snapshot -> {
            Object value = source.read(snapshot);
            if (value instanceof Number number
                    ? number.doubleValue() == 0
                    : value.toString().chars().allMatch(digit -> digit == '0')) {
                throw TagException.notFound("This meter holds " + name + " at 0, so it has none.");
            }
            return value;
        });
    }

    private static ValueSource withoutSign(ValueSource source) {
        return source.refined(List.of(), snapshot -> source.readNumber(snapshot).abs());
    }

    private static ValueSource withSignOf(ValueSource source, ValueSource signed) {
        return source.refined(List.of(signed), snapshot -> {
            BigDecimal size = source.readNumber(snapshot).abs();
            return signed.readNumber(snapshot).signum() < 0 ? size.negate() : size;
        });
    }

    private static ValueSource guarded(ValueSource source, ValueSource invalid) {
        return source.refined(List.of(invalid), snapshot -> {
            if ((Boolean) invalid.read(snapshot)) {
                throw TagException.invalidData("The meter flags this measurement as invalid.");
            }
            return source.read(snapshot);
        });
    }
}
