package dev.energymeters.spi.internal.registermap;

import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.format.ValueType;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What lies between a circuit and a meter that does not know of it.
 *
 * @param reversed whether the current flows through the meter the other way round
 */
public record Installation(TransformerRatio current, TransformerRatio voltage, boolean reversed) {
    public static final Installation DIRECT = new Installation(TransformerRatio.NONE, TransformerRatio.NONE, false);

    private static final Pattern ELECTRIC_UNIT = Pattern.compile("(?i)[mkg]?(va|var|w|v|a)h?");

    /** These tell of the meter itself, and not of the circuit. */
    private static final Pattern RATING = Pattern.compile("(?i)(Nominal|Rated|Calibration|FullScale).*");

    /** By how much the circuit's value exceeds the meter's. */
    public TransformerRatio ratioOf(Tag tag) {
        Matcher unit = ELECTRIC_UNIT.matcher(tag.label().unit());
        if (!isMeasured(tag) || !unit.matches()) {
            return TransformerRatio.NONE;
        }
        return switch (SafeText.lower(unit.group(1))) {
            case "a" -> current;
            case "v" -> voltage;
            default -> current.times(voltage);
        };
    }

    /** What the meter's tag says of the circuit, maybe under another name. Empty if that is not known. */
    Optional<Tag> ofCircuit(Tag tag, RegisterMap meter) {
        return (reversed && isMeasured(tag) ? new Reversal(meter).of(tag) : Optional.of(tag)).map(this::scaled);
    }

    private static boolean isMeasured(Tag tag) {
        boolean isSetting = tag.target() != null && tag.counterKind() == null;
        return tag.source() != null
                && !isSetting
                && (tag.type() == ValueType.REAL || tag.type() == ValueType.INTEGER)
                && !RATING.matcher(tag.name()).matches();
    }

    private Tag scaled(Tag tag) {
        TransformerRatio ratio = ratioOf(tag);
        return ratio.equals(TransformerRatio.NONE)
                ? tag
                : new Tag(
                        tag.name(),
                        ValueType.REAL,
                        tag.label(),
                        tag.field(),
                        tag.requireSource().mapped(ratio::scale),
                        tag.target(),
                        tag.secret());
    }
}
