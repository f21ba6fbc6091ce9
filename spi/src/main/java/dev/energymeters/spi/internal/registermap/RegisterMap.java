package dev.energymeters.spi.internal.registermap;

import dev.energymeters.spi.internal.BoundedCache;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.modbus.AddressSet;
import dev.energymeters.spi.internal.modbus.ReadRules;
import dev.energymeters.spi.internal.vocabulary.Measurand;
import dev.energymeters.spi.internal.vocabulary.TagNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that one model offers in one coding. Immutable, shared by all such meters, and compared by identity. */
public final class RegisterMap {

    /** The names under which a meter tells how its values relate to what flows through its transformers. */
    private static final List<String> RATIO_NAMES = List.of("CtRatio", "VtRatio", "TransformerSide");

    private static final Set<String> LINE_SETTINGS = Set.of("modbusaddress", "baudrate", "parity", "stopbits");
    private static final String NO_OPPOSITE =
            "With reversed=true it would need the opposite direction, which the meter does not give.";
    private static final int MOST_DERIVED = 1024;

    private final MeterModel model;
    private final ModbusProfile protocol;
    private final Map<String, Tag> tags = new LinkedHashMap<>();
    private final RegisterSpace space;
    private final Map<String, String> absences;
    private final boolean provisional;
    private final Installation installation;
    private final AddressSet secret;
    private final AddressSet bridgeable;
    private final boolean hasMultipliers;
    private final List<Tag> ratioTags;
    private final BoundedCache<Object, RegisterMap> derived = new BoundedCache<>(MOST_DERIVED);

    /** {@code absences} says why the meter lacks a tag, by the tag's {@link TagNames#key}. */
    public RegisterMap(MeterModel model, Collection<Tag> tags, RegisterSpace space, Map<String, String> absences) {
        this(model, model.protocol(), tags, space, absences, false, Installation.DIRECT);
    }

    private RegisterMap(
            MeterModel model,
            ModbusProfile protocol,
            Collection<Tag> tags,
            RegisterSpace space,
            Map<String, String> absences,
            boolean provisional,
            Installation installation) {
        this.model = model;
        this.protocol = protocol;
        this.space = space;
        this.absences = absences;
        this.provisional = provisional;
        this.installation = installation;
        tags.forEach(tag -> this.tags.put(TagNames.key(tag.name()), tag));
        this.secret = AddressSet.EMPTY.with(tags.stream()
                .filter(Tag::secret)
                .flatMap(tag -> Stream.ofNullable(tag.field()))
                .map(RegisterField::span)
                .toList());
        this.bridgeable = space.readable().without(secret);
        List<String> multipliers = tags.stream()
                .flatMap(tag -> tag.multipliers().stream())
                .map(Tag::name)
                .toList();
        this.hasMultipliers = !multipliers.isEmpty();
        this.ratioTags = Stream.concat(RATIO_NAMES.stream(), multipliers.stream())
                .distinct()
                .flatMap(name -> find(name).stream())
                .filter(tag -> tag.source() != null)
                .toList();
    }

    /** Adds L1 beside each total and the total beside each L1, where that name is still free. */
    public static List<Tag> withSinglePhaseTwins(Collection<Tag> tags) {
        Set<String> names = tags.stream().map(Tag::name).collect(Collectors.toSet());
        var all = new ArrayList<Tag>();
        for (Tag tag : tags) {
            all.add(tag);
            Measurand.parse(tag.name())
                    .flatMap(Measurand::singlePhaseTwin)
                    .filter(twin -> tag.source() != null && !names.contains(twin.name()))
                    .ifPresent(twin -> all.add(Tag.derived(twin, tag.label().group(), tag.requireSource())
                            .withCounterKind(tag.counterKind())));
        }
        return all;
    }

    public MeterModel model() {
        return model;
    }

    public ModbusProfile protocol() {
        return protocol;
    }

    /** In the catalog's order. */
    public Collection<Tag> tags() {
        return Collections.unmodifiableCollection(tags.values());
    }

    public Optional<Tag> find(String name) {
        return Optional.ofNullable(tags.get(TagNames.key(name)));
    }

    /** Throws a {@code TagException} for a tag that this meter lacks. */
    public Tag require(String name) {
        return find(name).orElseThrow(() -> {
            String reason = absences.get(TagNames.key(name));
            if (reason == null && LINE_SETTINGS.contains(TagNames.key(name))) {
                return TagException.notFound("The driver does not write or read " + name + " on this meter ("
                        + model.name() + "). Set it on the meter, or with its maker's tool.");
            }
            return TagException.notFound(
                    "This meter (" + model.name() + ") has no " + name + "." + (reason == null ? "" : " " + reason));
        });
    }

    /** The tags that hold a transformer ratio. When one of them changes, the counters jump or change their pace. */
    public List<Tag> ratioTags() {
        return ratioTags;
    }

    public boolean hasMultipliers() {
        return hasMultipliers;
    }

    /** Whether some tags fail because the meter withheld a setting. It is worth asking again soon. */
    public boolean isProvisional() {
        return provisional;
    }

    /** The addresses that a read may cover, whether or not they hold a tag. */
    public AddressSet readable() {
        return space.readable();
    }

    /** The addresses that the manual lists without giving them a meaning. */
    public AddressSet reserved() {
        return space.reserved();
    }

    /** What may be read along with wanted values: all that is readable and no secret. */
    public AddressSet bridgeable() {
        return bridgeable;
    }

    public ReadRules readRules() {
        return space.rules();
    }

    public AddressSet secret() {
        return secret;
    }

    public RegisterMap withTags(Collection<Tag> replacement) {
        return new RegisterMap(model, protocol, replacement, space, absences, provisional, installation);
    }

    /** This map with tags that fail, for the given reason, in place of or beside its own. */
    public RegisterMap withholding(Collection<Tag> unknown, String reason) {
        ValueSource failure = ValueSource.failing(TagException.invalidData(reason));
        var all = new ArrayList<>(tags.values());
        unknown.forEach(
                tag -> all.add(new Tag(tag.name(), tag.type(), tag.label(), null, failure, null, tag.secret())));
        return new RegisterMap(model, protocol, all, space, absences, true, installation);
    }

    /** The map of a meter that is this one or one of the others: a tag that is not the same in all of them fails. */
    public RegisterMap orAnyOf(List<RegisterMap> others, String reason) {
        List<RegisterMap> all = Stream.concat(others.stream(), Stream.of(this)).toList();
        AddressSet common = all.stream().map(RegisterMap::readable).reduce(readable(), AddressSet::intersection);
        List<Tag> differing = all.stream()
                .flatMap(map -> map.tags().stream())
                .filter(tag -> !all.stream()
                        .allMatch(map ->
                                map.find(tag.name()).filter(tag::hasRegistersOf).isPresent()))
                .toList();
        return new RegisterMap(
                        model,
                        protocol,
                        tags.values(),
                        new RegisterSpace(common, reserved(), readRules()),
                        absences,
                        true,
                        installation)
                .withholding(differing, reason);
    }

    /** For a meter that has this model's registers, but may be built for other currents. */
    public RegisterMap withoutMaxCurrent() {
        return model.maxCurrent() == null
                ? this
                : derived.get(
                        model.name(),
                        key -> new RegisterMap(
                                model.unrated(), protocol, tags.values(), space, absences, provisional, installation));
    }

    public RegisterMap without(MissingTags missing) {
        return derived.get(missing, key -> {
            var kept = new ArrayList<Tag>();
            var reasons = new HashMap<>(absences);
            for (Tag tag : tags.values()) {
                if (missing.covers(tag)) {
                    reasons.put(TagNames.key(tag.name()), missing.reason());
                } else {
                    kept.add(tag);
                }
            }
            return new RegisterMap(model, protocol, kept, space, reasons, provisional, installation);
        });
    }

    /** What the tags of this map have been scaled and turned by. */
    public Installation installation() {
        return installation;
    }

    /** The values of the circuit, in place of those at the meter's terminals. */
    public RegisterMap in(Installation circuit) {
        return circuit.equals(installation) ? this : derived.get(circuit, key -> installed(circuit));
    }

    private RegisterMap installed(Installation circuit) {
        List<Tag> seen = tags.values().stream()
                .flatMap(tag -> circuit.ofCircuit(tag, this).stream())
                .toList();
        var reasons = new HashMap<>(absences);
        if (circuit.reversed()) {
            // It is told only for the names that are gone.
            tags.keySet().forEach(key -> reasons.put(key, NO_OPPOSITE));
        }
        return new RegisterMap(model, protocol, seen, space, reasons, provisional, circuit);
    }

    public RegisterMap withProtocol(ModbusProfile replacement) {
        return new RegisterMap(model, replacement, tags.values(), space, absences, provisional, installation);
    }
}
