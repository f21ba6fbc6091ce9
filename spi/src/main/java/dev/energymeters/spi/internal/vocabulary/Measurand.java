package dev.energymeters.spi.internal.vocabulary;

import static java.util.Objects.requireNonNull;

import dev.energymeters.spi.internal.SafeText;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A name of the shared vocabulary, taken apart: {@code [Partial]Quantity[Export][Lag|Lead][Balance][phase][tariff]
 * [suffix]}. The name alone settles unit, OBIS code and description.
 *
 * @param load {@code Lag}, {@code Lead} or empty
 * @param phase such as {@code L1}; empty for the total
 * @param tariff 1 to 6; 0 for all tariffs
 * @param suffix such as {@code Max}, or empty
 */
public record Measurand(
        boolean partial, Quantity quantity, Direction direction, String load, String phase, int tariff, String suffix) {

    /** What an energy counter counts. Other quantities have the default, {@code IMPORT}. */
    public enum Direction {
        IMPORT,
        EXPORT,
        BALANCE
    }

    private static final Map<String, Quantity> STEMS =
            Arrays.stream(Quantity.values()).collect(Collectors.toMap(q -> SafeText.lower(q.stem()), q -> q));
    private static final Pattern GRAMMAR = Pattern.compile("(partial)?(" + String.join("|", STEMS.keySet())
            + ")(export)?(lag|lead)?(balance)?(l12|l23|l31|l[123]|n)?(?:t([1-6]))?(avg|max|min|fine|frozen|float)?");
    private static final Map<String, String> SUFFIX_MEANINGS = Map.of(
            "Avg", "average over the last interval",
            "Max", "maximum in the last interval",
            "Min", "minimum in the last interval",
            "Fine", "high-resolution copy",
            "Frozen", "at the last snapshot",
            "Float", "IEEE 754 copy");

    /** Parses a name in any letter case. */
    public static Optional<Measurand> parse(String name) {
        Matcher parts = GRAMMAR.matcher(TagNames.key(name));
        if (!parts.matches() || (parts.group(3) != null && parts.group(5) != null)) {
            return Optional.empty();
        }
        Direction counted = parts.group(5) != null ? Direction.BALANCE : Direction.IMPORT;
        return Optional.of(new Measurand(
                        parts.group(1) != null,
                        requireNonNull(STEMS.get(parts.group(2))),
                        parts.group(3) != null ? Direction.EXPORT : counted,
                        capitalized(parts.group(4)),
                        capitalized(parts.group(6)),
                        parts.group(7) == null ? 0 : Integer.parseInt(parts.group(7)),
                        capitalized(parts.group(8))))
                .filter(Measurand::makesSense);
    }

    public String name() {
        return (partial ? "Partial" : "")
                + quantity.stem()
                + (direction == Direction.EXPORT ? "Export" : "")
                + load
                + (direction == Direction.BALANCE ? "Balance" : "")
                + phase
                + (tariff == 0 ? "" : "T" + tariff)
                + suffix;
    }

    public Measurand withPhase(String other) {
        return new Measurand(partial, quantity, direction, load, other, tariff, suffix);
    }

    public Measurand asPartial() {
        return new Measurand(true, quantity, direction, load, phase, tariff, suffix);
    }

    public Measurand withSuffix(String other) {
        return new Measurand(partial, quantity, direction, load, phase, tariff, other);
    }

    /** The name that means the same on a single-phase meter: L1 for the total, and the total for L1. */
    public Optional<Measurand> singlePhaseTwin() {
        if (quantity.phases().isEmpty() || !(phase.isEmpty() || phase.equals("L1"))) {
            return Optional.empty();
        }
        return Optional.of(withPhase(phase.isEmpty() ? "L1" : ""));
    }

    /** The name under which a meter that is wired the other way round has it: export for import, and minimum for maximum. */
    public Measurand opposite() {
        if (!quantity.isEnergy()) {
            return withSuffix(Map.of("Max", "Min", "Min", "Max").getOrDefault(suffix, suffix));
        }
        Direction other =
                switch (direction) {
                    case IMPORT -> Direction.EXPORT;
                    case EXPORT -> Direction.IMPORT;
                    case BALANCE -> Direction.BALANCE;
                };
        return new Measurand(partial, quantity, other, load, phase, tariff, suffix);
    }

    public TagLabel label(String group) {
        return new TagLabel(quantity.unit(), ObisCodes.of(this), description(), group, counterKind());
    }

    /** What the name promises; a catalog may know better. A snapshot jumps each time it is taken. */
    @Nullable
    CounterKind counterKind() {
        if (!quantity.isEnergy()) {
            return null;
        }
        if (direction == Direction.BALANCE) {
            return CounterKind.BALANCE;
        }
        return partial || suffix.equals("Frozen") ? CounterKind.RESETTABLE : CounterKind.LIFETIME;
    }

    private boolean makesSense() {
        if (!phase.isEmpty() && !quantity.phases().contains(phase)) {
            return false;
        }
        if (quantity.isEnergy()) {
            return !Set.of("Avg", "Max", "Min").contains(suffix)
                    && (load.isEmpty() || quantity != Quantity.ACTIVE_ENERGY);
        }
        boolean counts = partial || direction != Direction.IMPORT || !load.isEmpty() || tariff != 0;
        return !counts && !Set.of("Fine", "Frozen").contains(suffix);
    }

    private String description() {
        var words = new StringJoiner(", ").add((partial ? "resettable " : "") + quantity.inWords());
        if (quantity.isEnergy()) {
            words.add(direction == Direction.BALANCE ? "import minus export" : SafeText.lower(direction.name()));
        }
        if (!load.isEmpty()) {
            words.add(load.equals("Lag") ? "inductive" : "capacitive");
        }
        if (!phase.isEmpty()) {
            words.add(phase.equals("N") ? "neutral" : phase.replaceFirst("L(\\d)(\\d)", "L$1 to L$2"));
        }
        if (tariff != 0) {
            words.add("tariff " + tariff);
        }
        if (!suffix.isEmpty()) {
            words.add(SUFFIX_MEANINGS.get(suffix));
        }
        return capitalized(words.toString());
    }

    private static String capitalized(@Nullable String word) {
        return word == null ? "" : Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}
