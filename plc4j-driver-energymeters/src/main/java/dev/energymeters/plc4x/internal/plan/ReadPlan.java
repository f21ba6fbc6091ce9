package dev.energymeters.plc4x.internal.plan;

import dev.energymeters.plc4x.internal.plausibility.PollChecks;
import dev.energymeters.plc4x.internal.request.MeterIdentity;
import dev.energymeters.plc4x.internal.request.TagSelector;
import dev.energymeters.spi.internal.BoundedCache;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.format.ValueType;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.MissingTags;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read some tags from a kind of meter. Meters that are alike share one.
 *
 * @param entries one for each selector
 * @param settings the reads of the meter's settings that come along, so that a change shows at once
 * @param mayBeMissing the positions at which a 0 may mean that the meter has no such value
 */
public record ReadPlan(
        PlanBasis basis,
        List<Entry> entries,
        List<PlannedRead> reads,
        List<RegisterRange> settings,
        List<Integer> mayBeMissing,
        PollChecks checks) {

    /** A setting comes along if it is no longer than this, and on a serial line makes a poll no more than this longer. */
    private static final int FREE_REGISTERS = 4;

    /** A readable tag, or why there is none. */
    record Entry(@Nullable Tag tag, @Nullable TagException failure) {}

    private record Key(PlanBasis basis, List<TagSelector> selectors) {}

    private static final BoundedCache<Key, ReadPlan> CACHE = new BoundedCache<>(1024);

    static ReadPlan of(PlanBasis basis, List<TagSelector> selectors) {
        return CACHE.get(new Key(basis, selectors), key -> compute(basis, selectors));
    }

    private static ReadPlan compute(PlanBasis basis, List<TagSelector> selectors) {
        var entries = new ArrayList<Entry>();
        var registerTags = new ArrayList<@Nullable Tag>();
        var wanted = new ArrayList<RegisterRange>();
        var witnesses = new ArrayList<>(basis.checksIdentity() ? basis.identityReads() : List.of());
        for (TagSelector selector : selectors) {
            try {
                Tag tag = basis.identity().resolve(selector);
                List<RegisterField> fields = tag.requireSource().fields();
                fields.forEach(field -> wanted.add(field.span()));
                if (tag.counterKind() == CounterKind.LIFETIME) {
                    fields.forEach(field -> witnesses.add(field.span()));
                }
                entries.add(new Entry(tag, null));
                registerTags.add(fields.isEmpty() ? null : tag);
            } catch (TagException e) {
                entries.add(new Entry(null, e));
                registerTags.add(null);
            }
        }
        ReadPlanner planner = basis.planner();
        var settings = new ArrayList<RegisterRange>();
        for (RegisterRange read : basis.identityReads()) {
            if (basis.checksIdentity()) {
                wanted.add(read);
            } else if (isFreeSetting(read, wanted, basis, planner)) {
                wanted.add(read);
                settings.add(read);
            }
        }
        return new ReadPlan(
                basis,
                List.copyOf(entries),
                reads(basis, planner, witnessesLast(runs(wanted, basis, planner), witnesses)),
                List.copyOf(settings),
                mayBeMissing(registerTags, basis.identity()),
                new PollChecks(registerTags, basis.identity().map()));
    }

    private static List<Integer> mayBeMissing(List<@Nullable Tag> tags, MeterIdentity identity) {
        List<MissingTags> candidates = identity.family().mayLack(identity.map());
        return IntStream.range(0, tags.size())
                .filter(position -> {
                    Tag tag = tags.get(position);
                    return tag != null && candidates.stream().anyMatch(missing -> missing.covers(tag));
                })
                .boxed()
                .toList();
    }

    private static List<List<RegisterRange>> runs(List<RegisterRange> wanted, PlanBasis basis, ReadPlanner planner) {
        List<RegisterRange> atoms = planner.atoms(wanted);
        atoms.removeAll(basis.refused().setAside().keySet());
        return planner.group(atoms);
    }

    /**
     * A total or the meter's identity shows that the meter or its coding has changed, but only for what was read
     * before it.
     */
    private static List<List<RegisterRange>> witnessesLast(
            List<List<RegisterRange>> runs, List<RegisterRange> witnesses) {
        return runs.stream()
                .sorted(Comparator.comparing(run -> witnesses.stream().anyMatch(PlannedRead.hull(run)::overlaps)))
                .toList();
    }

    private static boolean isFreeSetting(
            RegisterRange read, List<RegisterRange> wanted, PlanBasis basis, ReadPlanner planner) {
        if (read.count() > FREE_REGISTERS) {
            return false;
        }
        var without = runs(wanted, basis, planner);
        var with = runs(Stream.concat(wanted.stream(), Stream.of(read)).toList(), basis, planner);
        return with.size() == without.size()
                && (!basis.line().isPaced() || registers(with) - registers(without) <= FREE_REGISTERS)
                && !holdsMeasurement(read, basis.identity().map());
    }

    private static int registers(List<List<RegisterRange>> runs) {
        return runs.stream().mapToInt(run -> PlannedRead.hull(run).count()).sum();
    }

    private static boolean holdsMeasurement(RegisterRange read, RegisterMap map) {
        return map.tags().stream()
                .filter(tag -> tag.type() == ValueType.REAL && tag.target() == null)
                .flatMap(tag -> Stream.ofNullable(tag.field()))
                .anyMatch(field -> field.span().overlaps(read));
    }

    private static List<PlannedRead> reads(PlanBasis basis, ReadPlanner planner, List<List<RegisterRange>> runs) {
        List<RegisterRange> reads =
                runs.stream().map(PlannedRead::hull).collect(Collectors.toCollection(ArrayList::new));
        makeNeighboursUnequal(reads, planner);
        return IntStream.range(0, runs.size())
                .mapToObj(i -> PlannedRead.padded(
                        runs.get(i), reads.get(i), basis.identity().map()))
                .toList();
    }

    /**
     * Two equal replies in a row, such as two blocks of zeros, look like one that was doubled, and checking that
     * costs far more than one more register. The last read of a poll is followed by the first of the next.
     */
    private static void makeNeighboursUnequal(List<RegisterRange> reads, ReadPlanner planner) {
        for (int i = 1; i < reads.size(); i++) {
            RegisterRange read = reads.get(i);
            for (int tries = 0;
                    tries < 2
                            && (isAlike(read, reads.get(i - 1))
                                    || (i == reads.size() - 1 && isAlike(read, reads.get(0))));
                    tries++) {
                read = planner.padded(read);
            }
            reads.set(i, read);
        }
    }

    private static boolean isAlike(RegisterRange one, RegisterRange other) {
        return one.table() == other.table() && one.count() == other.count();
    }
}
