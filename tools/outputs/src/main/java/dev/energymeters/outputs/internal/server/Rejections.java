package dev.energymeters.outputs.internal.server;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.readings.internal.Reading;
import dev.energymeters.spi.internal.SafeText;
import java.util.List;

/**
 * The readings of a write that the server did not take. It has stored the others.
 *
 * @param reason why it rejected one of them
 * @param suspects the rejected readings, and more if the server has only said how many of these they are
 */
public record Rejections(int count, String reason, List<LabelledReading> suspects) {

    public static final Rejections NONE = new Rejections(0, "", List.of());

    public static Rejections of(LabelledReading rejected, String reason) {
        Reading reading = rejected.reading();
        return new Rejections(
                1,
                SafeText.quote(reading.tag()) + " of " + SafeText.quote(reading.meter()) + ": " + reason,
                List.of(rejected));
    }

    public static Rejections sum(List<Rejections> parts) {
        return new Rejections(
                parts.stream().mapToInt(Rejections::count).sum(),
                parts.stream().filter(part -> part.count > 0).findFirst().orElse(NONE).reason,
                parts.stream().flatMap(part -> part.suspects.stream()).toList());
    }

    /** The rejected readings, or none if it is not known which they are. */
    public List<LabelledReading> known() {
        return count == suspects.size() ? suspects : List.of();
    }
}
