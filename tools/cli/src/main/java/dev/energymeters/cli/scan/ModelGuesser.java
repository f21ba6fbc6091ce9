package dev.energymeters.cli.scan;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.CommandContext.Connected;
import dev.energymeters.cli.registers.RegisterReply;
import dev.energymeters.plc4x.internal.family.FamilyProfile;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.registermap.RegisterField;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds the models that a device which does not say what it is may be, with a request or two for each family. */
record ModelGuesser(CommandContext context) {

    /** Those that are never detected come first. */
    List<String> likelyModels(ConnectionUrl device) throws InterruptedException {
        var likely = new ArrayList<String>();
        try (Connected connection = context.connect(device.toString())) {
            for (FamilyProfile family : context.families().all()) {
                if (!family.undetectableModels().isEmpty() && isBetween(connection, family, "Frequency", 45, 65)) {
                    boolean singlePhase = isBetween(connection, family, "VoltageL1", 50, 500)
                            && !isBetween(connection, family, "VoltageL2", 50, 500);
                    family.catalog().models().stream()
                            .filter(model -> model.isSinglePhase() == singlePhase)
                            .forEach(model -> likely.add(model.name()));
                }
            }
        }
        likely.sort(Comparator.comparing(model -> !context.isUndetectable(model)));
        return likely;
    }

    private static boolean isBetween(Connected device, FamilyProfile family, String tag, double least, double most)
            throws InterruptedException {
        RegisterField field = family.catalog().models().stream()
                .flatMap(model -> family.typicalMap(model).find(tag).stream())
                .flatMap(found -> Stream.ofNullable(found.field()))
                .findFirst()
                .orElse(null);
        if (field == null) {
            return false;
        }
        device.endBackOff();
        RegisterReply reply = RegisterReply.of(device.plc(), field.span());
        if (!reply.isOk()) {
            return false;
        }
        var registers = ByteBuffer.allocate(2 * reply.words().size());
        reply.words().forEach(word -> registers.putShort(word.shortValue()));
        try {
            return field.coding().decode(registers.array(), 0) instanceof Number number
                    && number.doubleValue() >= least
                    && number.doubleValue() <= most;
        } catch (TagException noNumber) {
            return false;
        }
    }
}
