package dev.energymeters.spi.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.MeterModel;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.registermap.ValueSource;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import dev.energymeters.spi.internal.vocabulary.Measurand;
import dev.energymeters.spi.internal.vocabulary.TagLabel;
import dev.energymeters.spi.internal.vocabulary.TagNames;
import dev.energymeters.spi.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Expands a catalog for one model and coding, and checks that the result is consistent. */
final class RegisterMapBuilder {

    private record Entry(YamlNode line, TagRepetition repetition) {}

    private final Catalog catalog;
    private final MeterModel model;
    private final MeterTraits traits;
    private final RegisterSpaceReader space;
    private final Map<String, String> absences = new HashMap<>();
    private final Map<String, Tag> tags = new LinkedHashMap<>();
    private final Map<String, Entry> origins = new HashMap<>();
    private final NavigableMap<RegisterRange, String> readSpans = new TreeMap<>();
    private final List<Entry> sums = new ArrayList<>();

    RegisterMapBuilder(Catalog catalog, MeterModel model, MeterTraits traits) {
        this.catalog = catalog;
        this.model = model;
        this.traits = traits;
        this.space = new RegisterSpaceReader(catalog.root(), traits, model.protocol());
    }

    RegisterMap build() {
        catalog.lines().stream().filter(line -> line.appliesTo(traits)).forEach(line -> expand(line.keys()));
        replaceTags(TagRefinement::refine);
        replaceTags(TagRefinement::multiply);
        replaceTags(TagRefinement::multiplyByRatiosOfRatios);
        // A register beats a sum, also under its single-phase twin's name.
        addTwins();
        sums.forEach(this::addSum);
        addTwins();

        List<RegisterRange> fields = tags.values().stream()
                .flatMap(tag -> Stream.ofNullable(tag.field()))
                .map(RegisterField::span)
                .toList();
        return new RegisterMap(model, tags.values(), space.read(fields), absences);
    }

    /** Each line sees the other tags as they were before this step. */
    private void replaceTags(BiFunction<TagRefinement, Tag, Tag> step) {
        Map<String, Tag> before = Map.copyOf(tags);
        tags.replaceAll((key, tag) -> {
            Entry origin = requireNonNull(origins.get(key));
            return step.apply(new TagRefinement(origin.line(), origin.repetition(), before), tag);
        });
    }

    private void expand(YamlNode line) {
        if (line.get("absent").isPresent()) {
            TagRepetition.of(line, 0, catalog.lists(), traits).forEach(each -> addAbsence(line, each));
        } else if (line.get("sum").isPresent()) {
            TagRepetition.of(line, 0, catalog.lists(), traits).forEach(each -> sums.add(new Entry(line, each)));
        } else {
            var reader = new TagReader(line, catalog.root().items("formats"), traits, model.protocol());
            for (TagRepetition each : TagRepetition.of(line, reader.width(), catalog.lists(), traits)) {
                add(reader.read(each), new Entry(line, each));
            }
        }
        if (tags.size() + sums.size() + absences.size() > TagRepetition.MOST_TAGS) {
            throw line.error("The catalog expands to more than " + TagRepetition.MOST_TAGS + " tags.");
        }
    }

    private void add(Tag tag, Entry entry) {
        claimName(tag.name(), entry);
        tags.put(TagNames.key(tag.name()), tag);
        RegisterField field = tag.field();
        YamlNode line = entry.line();
        if (field == null || CodingReader.isBit(line) || line.flag("overlay") || space.isReadAlone(field.span())) {
            return;
        }
        RegisterRange span = field.span();
        for (var neighbour : Arrays.asList(readSpans.floorEntry(span), readSpans.ceilingEntry(span))) {
            if (neighbour != null && neighbour.getKey().overlaps(span)) {
                throw line.error(tag.name() + " (" + span + ") overlaps " + neighbour.getValue() + " ("
                        + neighbour.getKey() + ").");
            }
        }
        readSpans.put(span, tag.name());
    }

    private void addAbsence(YamlNode line, TagRepetition repetition) {
        String name = TagReader.name(line, repetition);
        String reason = SafeText.printable(repetition.fill(line.require("absent")));
        absences.put(TagNames.key(name), reason);
        if (model.isSinglePhase()) {
            Measurand.parse(name)
                    .flatMap(Measurand::singlePhaseTwin)
                    .ifPresent(twin -> absences.put(TagNames.key(twin.name()), reason));
        }
    }

    private void claimName(String name, Entry entry) {
        Entry earlier = origins.put(TagNames.key(name), entry);
        if (earlier != null) {
            throw entry.line()
                    .error("The name " + name + " is already used on line "
                            + earlier.line().place().line() + ".");
        }
    }

    /** A sum exists where the meter has all its terms and no register of that name. */
    private void addSum(Entry entry) {
        YamlNode line = entry.line();
        String name = TagReader.name(line, entry.repetition());
        TagLabel label = TagReader.label(line, entry.repetition(), name);
        if (tags.containsKey(TagNames.key(name))) {
            return;
        }
        var terms = new ArrayList<ValueSource>();
        CounterKind kind = label.counterKind();
        boolean isDifference = false;
        for (YamlNode node : line.items("sum")) {
            String signedName = entry.repetition().fill(node);
            boolean subtracted = signedName.startsWith("-");
            String termName = subtracted ? signedName.substring(1) : signedName;
            Tag term = tags.get(TagNames.key(termName));
            if (term == null) {
                throw line.error(SafeText.unknown(
                        "tag", termName, tags.values().stream().map(Tag::name).toList()));
            }
            if (term.source() == null
                    || term.type() != ValueType.REAL
                    || !term.label().unit().equals(label.unit())) {
                throw line.error(term.name() + " is no readable measurement in the unit of " + name + ".");
            }
            if (!line.items("multiplier").isEmpty()
                    && term.field() != null
                    && term.multipliers().isEmpty()) {
                throw line.error("The 'multiplier' of a sum belongs on its terms, and " + term.name() + " has none.");
            }
            terms.add(subtracted ? term.requireSource().mapped(BigDecimal::negate) : term.requireSource());
            kind = kind == null ? term.counterKind() : kind.plus(term.counterKind());
            isDifference |= subtracted;
        }
        if (kind != null && isDifference) {
            kind = CounterKind.BALANCE;
        }
        if (terms.isEmpty()
                || terms.stream().mapToInt(term -> term.fields().size()).sum() > 64) {
            throw line.error("A sum takes 1 to 64 values.");
        }
        ValueSource sum = ValueSource.computed(terms, snapshot -> {
            BigDecimal total = BigDecimal.ZERO;
            for (ValueSource term : terms) {
                total = total.add(term.readNumber(snapshot));
            }
            return total;
        });
        String spelling = Measurand.parse(name).map(Measurand::name).orElse(name);
        TagLabel counted =
                label.withCounterKind(TagReader.statedKind(line, traits).orElse(kind));
        tags.put(TagNames.key(name), new Tag(spelling, ValueType.REAL, counted, null, sum, null, false));
    }

    private void addTwins() {
        if (model.isSinglePhase()) {
            List<Tag> all = RegisterMap.withSinglePhaseTwins(tags.values());
            tags.clear();
            all.forEach(tag -> tags.put(TagNames.key(tag.name()), tag));
        }
    }
}
