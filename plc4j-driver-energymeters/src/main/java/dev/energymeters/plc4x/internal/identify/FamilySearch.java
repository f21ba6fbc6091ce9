package dev.energymeters.plc4x.internal.identify;

import dev.energymeters.plc4x.internal.family.DeclaredModel;
import dev.energymeters.plc4x.internal.family.FamilyProfile;
import dev.energymeters.plc4x.internal.family.FamilyRegistry;
import dev.energymeters.plc4x.internal.identify.IdentifiedMeter.Evidence;
import dev.energymeters.plc4x.internal.identify.ProbeReplies.Patience;
import dev.energymeters.plc4x.internal.request.MeterIdentity;
import dev.energymeters.plc4x.internal.unit.ModbusUnit;
import dev.energymeters.spi.Probe;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.format.TypedValues;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.MeterModel;
import dev.energymeters.spi.internal.registermap.MissingTags;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import dev.energymeters.spi.internal.registermap.Tag;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides from the replies what a meter is. Like the families' own code, it is run again as each reply arrives. */
final class FamilySearch {
    private static final Logger LOG = LoggerFactory.getLogger(FamilySearch.class);

    /** How much is asked of a meter. */
    enum Depth {
        MODEL,
        /** Also which of its model's tags it lacks. That takes requests, so it waits until the answer matters. */
        MISSING_TAGS
    }

    private final ModbusUnit unit;
    private final IdentityQuestion question;
    private final ProbeReplies replies;
    private final @Nullable FamilyProfile lastFamily;
    private final List<FamilyProfile> metOnBus;
    private final DeclarationStanding standing;
    private final Depth depth;

    FamilySearch(
            ModbusUnit unit,
            IdentityQuestion question,
            ProbeReplies replies,
            @Nullable IdentifiedMeter last,
            List<FamilyProfile> metOnBus,
            DeclarationStanding standing,
            Depth depth) {
        this.unit = unit;
        this.question = question;
        this.replies = replies;
        this.lastFamily = last == null ? null : last.identity().family();
        this.metOnBus = metOnBus;
        this.standing = standing;
        this.depth = depth;
    }

    /** Empty for a device that answers like no family. Throws what the probes throw, or a {@code TagException}. */
    Optional<IdentifiedMeter> run() {
        DeclaredModel declared = question.declared();
        return declared == null ? detect().map(this::reader).map(this::recognized) : Optional.of(confirm(declared));
    }

    /** What follows "is an unknown device: ". */
    String explainUnknown() {
        return question.families()
                .explainUnknown(lenientProbe(detectionOrder().iterator().next(), Patience.NONE));
    }

    /** Whether the user or a reply speaks for the family. */
    boolean suspects(FamilyProfile family) {
        return (question.declared() != null && question.declared().family().equals(family))
                || replies.hasAnswered(family);
    }

    private Optional<FamilyProfile> detect() {
        var unanswered = new ArrayList<ProbeReplies.Unanswered>();
        int silences = unit.health().silences();
        if (silences > 0) {
            // A meter that is gone gets one probe a turn, so this lets silence through.
            isRecognizedBy(guessAfter(silences), Patience.NONE);
        }
        Optional<FamilyProfile> found = first(
                        Stream.ofNullable(lastFamily).toList(), Patience.CONFIRM_EXCEPTIONS, unanswered)
                .or(() -> first(metOnBus, Patience.NONE, unanswered))
                .or(() -> first(detectionOrder(), Patience.NONE, unanswered));
        if (found.isEmpty() && replies.anyHeard().isEmpty()) {
            throw unanswered.get(0);
        }
        found = found.or(() -> first(detectionOrder(), Patience.CONFIRM_TIMEOUTS, unanswered));
        if (found.isEmpty() && lastFamily != null) {
            // Throws if its probe is the one that went unanswered: noise does not make a known meter unknown.
            isRecognizedBy(lastFamily, Patience.NONE);
        }
        return found;
    }

    /** Every other turn it is the next family, in case the meter was swapped for one that ignores what it does not know. */
    private FamilyProfile guessAfter(int silences) {
        if (silences % 2 == 1 && silences > 1) {
            List<FamilyProfile> all = question.families().all();
            return all.get(silences / 2 % all.size());
        }
        if (lastFamily != null) {
            return lastFamily;
        }
        return metOnBus.isEmpty() ? detectionOrder().iterator().next() : metOnBus.get(0);
    }

    private IdentifiedMeter confirm(DeclaredModel declared) {
        FamilyProfile claimed = declared.family();
        if (namesItself(declared)) {
            return describe(claimed, declared.model(), Evidence.RECOGNIZED);
        }
        if (standing == DeclarationStanding.CLEARED) {
            return describe(claimed, declared.model(), Evidence.DECLARED);
        }
        List<FamilyProfile> rivals = rivalsToAsk(declared);
        Optional<FamilyProfile> rival = first(rivals, Patience.NONE, new ArrayList<>())
                .or(() -> first(rivals, Patience.CONFIRM_TIMEOUTS, new ArrayList<>()))
                .map(this::reader)
                .filter(family -> !family.equals(claimed));
        if (rival.isPresent()) {
            return recognized(rival.get());
        }
        if (!question.checksDeclared()) {
            return describe(claimed, declared.model(), Evidence.DECLARED);
        }
        MainsSample mains = sample(declared);

        mains.requireBelievable(declared);
        if (standing == DeclarationStanding.RECOGNIZED_EARLIER) {
            mains.requirePowered(declared);
            refuseNamelessRelative(declared);
        }
        if (isBlank(declared)) {
            return describe(claimed, declared.model(), Evidence.BLANK);
        }
        // It is running now, but may have been starting up when it was asked what it is.
        return replies.forgetBlanks(claimed)
                ? confirm(declared)
                : describe(claimed, declared.model(), Evidence.DECLARED);
    }

    /** Some meters stay silent where others refuse. One that gives its values is read without the registers that it ignores. */
    private boolean namesItself(DeclaredModel declared) {
        FamilyProfile family = declared.family();
        if (replies.mayMeetIgnoredReads()
                && unit.health().silences() > 0
                && unit.health().silences() % 2 == 0) {
            // A meter that is gone gets one probe a turn, so every other one is for a value.
            requireValue(declared);
        }
        try {
            return family.recognizes(replies.probe(family, Patience.CONFIRM_EXCEPTIONS));
        } catch (ProbeReplies.Unanswered e) {
            // An address that is scanned without retries, or known to be silent, is worth no second probe.
            boolean seemsEmpty = replies.anyHeard().isEmpty()
                    && (unit.health().silences() > 0 || unit.traffic().timeouts() < 2);
            if (!replies.mayBeIgnored(e) || seemsEmpty) {
                throw e;
            }
            requireValue(declared);
            replies.takeAsRefused(e.range, family);
            return namesItself(declared);
        }
    }

    /** Throws what the probe throws, unless the meter answers a read that it must know. */
    private void requireValue(DeclaredModel declared) {
        FamilyProfile family = declared.family();
        RegisterMap map = family.typicalMap(declared.models().get(0));
        replies.tags(map, replies.probe(family, Patience.NONE))
                .read(map.find("VoltageL1").isPresent() ? "VoltageL1" : "ActiveEnergy");
    }

    /**
     * Whether what a running meter would show is 0, and its total too. Other families' registers say nothing of that,
     * and a device that refuses most reads is blank only if it used to be something else.
     */
    private boolean isBlank(DeclaredModel declared) {
        return replies.areZeros(declared.family())
                && (lastFamily != null || replies.areMostlyAnswered())
                && !MainsSample.hasCounted(tagsOf(declared));
    }

    /** A meter that has stopped naming itself may be a relative that never does, and whose counters lie elsewhere. */
    private static void refuseNamelessRelative(DeclaredModel declared) {
        List<String> relatives = declared.family().undetectableModels();
        if (!relatives.isEmpty() && !relatives.contains(declared.name())) {
            throw TagException.notFound("This meter no longer says that it is " + declared.name()
                    + ", so it may have been replaced by " + String.join(" or ", relatives)
                    + ". Correct the model, or if it is right, start the program again.");
        }
    }

    /** A live voltage and frequency spare a meter the built-in families' probes, if it cannot be expected to name itself. */
    private List<FamilyProfile> rivalsToAsk(DeclaredModel declared) {
        List<FamilyProfile> rivals = question.families().rivals(declared.family());
        boolean expected = standing == DeclarationStanding.CLEARED_EARLIER
                || !replies.takenAsRefused().isEmpty()
                || (declared.mayNotNameItself() && isBuiltIn(declared.family()));
        return expected && isLive(declared)
                ? rivals.stream().filter(family -> !isBuiltIn(family)).toList()
                : rivals;
    }

    /** A user's catalog may outrank the family that has recognized the meter. */
    private FamilyProfile reader(FamilyProfile family) {
        return family.equals(lastFamily) && question.declared() == null
                ? family
                : question.families()
                        .reader(family, question.declared(), lenientProbe(family, Patience.CONFIRM_TIMEOUTS));
    }

    static boolean isBuiltIn(FamilyProfile family) {
        return FamilyRegistry.builtIn().contains(family);
    }

    private boolean isLive(DeclaredModel declared) {
        try {
            return sample(declared).isLive();
        } catch (TagException e) {
            return false;
        }
    }

    private MainsSample sample(DeclaredModel declared) {
        return MainsSample.take(tagsOf(declared));
    }

    private ProbedTags tagsOf(DeclaredModel declared) {
        FamilyProfile family = declared.family();
        RegisterMap map = family.map(replies.probe(family, Patience.CONFIRM_EXCEPTIONS), declared.model());
        return replies.tags(map, replies.probe(family, Patience.NONE));
    }

    private IdentifiedMeter recognized(FamilyProfile family) {
        return describe(family, null, Evidence.RECOGNIZED);
    }

    /** Goes through the family's reads once more, with every refusal confirmed, and notes them. */
    private IdentifiedMeter describe(FamilyProfile family, @Nullable MeterModel claimed, Evidence evidence) {
        var used = new LinkedHashMap<RegisterRange, byte[]>();
        Probe probe = replies.probe(family, Patience.CONFIRM_EXCEPTIONS, used);
        if (family.recognizes(probe) != (evidence == Evidence.RECOGNIZED)) {
            throw new TagException(TagStatus.REMOTE_ERROR, "The meter changed while it was being identified.");
        }
        RegisterMap map = family.map(probe, claimed);
        if (depth == Depth.MISSING_TAGS) {
            ProbedTags shown = replies.tags(map, probe);
            for (MissingTags missing : family.mayLack(map)) {
                map = missing.signature().matches(tag -> unlessIgnored(shown, tag, family))
                        ? map.without(missing)
                        : map;
            }
        }

        // A refusal that is mistaken costs a new meter nothing: its number is asked for again with the next check.
        Patience patience =
                lastFamily == null && !question.needsSerialNumber() ? Patience.NONE : Patience.CONFIRM_EXCEPTIONS;
        String serialNumber = serialNumber(replies.tags(map, replies.probe(family, patience, used)), family);
        var ratios = new HashMap<String, String>();
        ProbedTags tags = replies.tags(map, probe);
        List<String> names = map.ratioTags().stream().map(Tag::name).toList();
        tags.fetchTogether(names);
        names.forEach(name -> tags.read(name).ifPresent(value -> ratios.put(name, TypedValues.text(value))));
        return IdentifiedMeter.of(new MeterIdentity(family, map), evidence, serialNumber, ratios, used);
    }

    /** A meter that was read before this was asked must not be lost by ignoring it. */
    private Optional<Object> unlessIgnored(ProbedTags tags, String name, FamilyProfile family) {
        try {
            return tags.read(name);
        } catch (ProbeReplies.Unanswered e) {
            if (!replies.wasNeverAnswered(e)) {
                throw e;
            }
            replies.takeAsRefused(e.range, family);
            return tags.read(name);
        }
    }

    /** It tells a swap. A meter that ignores the read is still the meter, unless the connection names a number. */
    private String serialNumber(ProbedTags tags, FamilyProfile family) {
        try {
            return tags.read("SerialNumber").map(TypedValues::text).orElse("").strip();
        } catch (ProbeReplies.Unanswered e) {
            if (question.needsSerialNumber()) {
                throw e;
            }
            if (replies.mayBeIgnored(e)) {
                replies.takeAsRefused(e.range, family);
                return serialNumber(tags, family);
            }
            return "";
        }
    }

    private Iterable<FamilyProfile> detectionOrder() {
        return question.families().detectionOrder();
    }

    /** One that takes an unanswered read for a refused one. */
    private Probe lenientProbe(FamilyProfile family, Patience patience) {
        Probe probe = replies.probe(family, patience);
        return (table, address, count) -> {
            try {
                return probe.read(table, address, count);
            } catch (ProbeReplies.Unanswered e) {
                return Optional.empty();
            }
        };
    }

    private Optional<FamilyProfile> first(
            Iterable<FamilyProfile> candidates, Patience patience, List<ProbeReplies.Unanswered> unanswered) {
        for (FamilyProfile family : candidates) {
            try {
                if (isRecognizedBy(family, patience)) {
                    return Optional.of(family);
                }
            } catch (ProbeReplies.Unanswered e) {
                unanswered.add(e);
            }
        }
        return Optional.empty();
    }

    private boolean isRecognizedBy(FamilyProfile family, Patience patience) {
        try {
            return family.recognizes(replies.probe(family, patience));
        } catch (ProbeReplies.Missing | ProbeReplies.Unanswered e) {
            throw e;
        } catch (RuntimeException e) {
            // One user's family must not keep the others' meters from being found.
            LOG.debug("The family {} failed to probe a meter.", family.name(), e);
            return false;
        }
    }
}
