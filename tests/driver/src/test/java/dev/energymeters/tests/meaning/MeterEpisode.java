package dev.energymeters.tests.meaning;

import dev.energymeters.plc4x.internal.plan.TagGroup;
import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.simulator.internal.LoadProfile;
import dev.energymeters.simulator.internal.MeterBlueprint;
import dev.energymeters.spi.Registers;
import dev.energymeters.spi.Table;
import dev.energymeters.spi.Variant;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.modbus.AddressSet;
import dev.energymeters.spi.internal.modbus.Framing;
import dev.energymeters.spi.internal.modbus.FunctionCode;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One meter is polled for a while, and then swapped for another. Each value is compared with what the meter holds. */
final class MeterEpisode {
    /** Each meter has one of these. */
    private static final List<String> COUNTERS = List.of("ActiveEnergy", "ActiveEnergyAbsolute");

    private static final List<String> OTHER_TAGS =
            List.of("ActiveEnergyExport", "ActivePower", "VoltageL1", "CurrentL1", "PowerFactor", "Frequency");

    /** What a campaign has seen so far. */
    static final class Tally {
        final List<String> wrongValues = new ArrayList<>();
        final List<String> falseErrors = new ArrayList<>();
        final Map<String, Long> events = new TreeMap<>();
        long polls;
        long rightValues;
        long errors;
        /** Errors for a tag that the meter does not have. */
        long absent;
        /** Errors for a total that had fallen under 1 kWh less than a minute before. */
        long held;
        /** Values whose parts are of two moments of the poll. */
        long straddled;
        /** Results that went by an earlier setting or model of which nothing in the poll's registers told. */
        long overtaken;

        @Override
        public String toString() {
            return "polls " + polls + ", right values " + rightValues + ", errors " + errors + ", absent " + absent
                    + ", held " + held + ", straddled " + straddled
                    + ", overtaken "
                    + overtaken + ", wrong values "
                    + wrongValues.size() + ", false errors " + falseErrors.size() + ", events " + events;
        }
    }

    private static final int IDENTITY_MAX_AGE = 60_000;
    private static final int[] STRAY_EXCEPTIONS = {1, 2, 3, 4, 6};

    private final Random random;
    private final boolean faulty;
    private final Tally tally;
    private final VirtualBus bus;
    private final VirtualBus.Connection connection;
    private final List<String> tags;
    private final List<String> story = new ArrayList<>();

    /** For each state that the meter had during this poll, its values; null where it has none. */
    private final List<List<BigDecimal>> truths = new ArrayList<>();

    /** Tags that came or went with the last change, which may show only at the next check of the identity. */
    private final Set<String> renamed = new HashSet<>();

    /** The tags that the meter lacks, which are slow to ask it for. */
    private final Set<String> absent = new HashSet<>();

    private List<ByteBuffer> replies = new ArrayList<>();
    private List<ByteBuffer> repliesBeforeSwap = List.of();
    private List<ByteBuffer> repliesOfPollBefore = List.of();
    private long swappedAt;
    private double stepOfSwap = Double.NaN;
    private long truthAt;
    private long resetAt = Long.MIN_VALUE;
    private long renamedUntil;
    private boolean counterWasRead;
    private String model;
    private String modelBefore;
    private int site;
    private int exportedWatts;
    /** A counter that was reset counts on from 0. */
    private BigDecimal sinceReset;

    private Runnable midPoll;
    private int requestsToLose;
    private long overlayUntil;
    private long spikeUntil;
    private long quietFrom;
    private byte overlay;
    private Predicate<RegisterRange> overlaid = register -> false;

    MeterEpisode(long seed, String model, boolean named, boolean faulty, Tally tally) {
        this.random = new Random(seed);
        this.model = model;
        this.faulty = faulty;
        this.tally = tally;
        this.bus = new VirtualBus(random.nextBoolean() ? Framing.TCP : Framing.RTU, model);
        this.connection = bus.connect(named ? "model=" + model : "");
        // Half poll all the main values, as a dashboard does, and half bill from the counter and few others.
        boolean all = random.nextBoolean();
        this.tags = Stream.concat(COUNTERS.stream(), OTHER_TAGS.stream().filter(tag -> all || random.nextInt(4) == 0))
                .toList();
        bus.connectLoad(LoadProfile.values()[random.nextInt(LoadProfile.values().length)]);
        swapFor(model);
        story.add("seed " + seed + ", " + model + (named ? ", named" : "") + ", " + tags);
    }

    void run(String successor, int polls) {
        TagGroup group = connection.group(tags);
        bus.tampering = (request, honest) -> {
            noteRefresh();
            return honest.get();
        };
        poll(group);
        bus.tampering = this::reply;
        for (int poll = 1; poll < polls; poll++) {
            bus.pass(random.nextInt(20) == 0 ? 15_000 : 1000);
            if (sinceReset != null) {
                sinceReset = sinceReset.add(new BigDecimal("0.1"));
                pin("ActiveEnergy", sinceReset);
            }
            if (poll == polls / 2) {
                if (!faulty && replies.size() == 1 && replies.equals(repliesOfPollBefore)) {
                    // On RTU, a run of equal replies could be duplicates, which no exception of the next meter rules
                    // out.
                    bus.pass(IDENTITY_MAX_AGE);
                }
                repliesBeforeSwap = replies;
                swappedAt = bus.loop.epochMillis();
                happen("swap", () -> {
                    double before = total();
                    swapFor(successor);
                    stepOfSwap = total() - before;
                });
            } else if (midPoll == null && random.nextInt(25) == 0) {
                if (faulty) {
                    fault();
                } else {
                    ordinaryEvent();
                }
            }
            poll(group);
        }
    }

    private void poll(TagGroup group) {
        truths.clear();
        bus.asked.clear();
        repliesOfPollBefore = replies;
        replies = new ArrayList<>();
        noteTruth();
        TagResult[] results = connection.read(group);
        tally.polls++;
        for (int i = 0; i < results.length; i++) {
            int position = i;
            List<BigDecimal> possible = truths.stream()
                    .map(truth -> truth.get(position))
                    .filter(Objects::nonNull)
                    .toList();
            boolean ok = results[i].status() == TagStatus.OK;
            if (ok
                    && possible.stream()
                            .anyMatch(value -> value.compareTo((BigDecimal) results[position].value()) == 0)) {
                tally.rightValues++;
                counterWasRead |= COUNTERS.contains(tags.get(i));
            } else if (!ok && possible.isEmpty()) {
                tally.absent++;
            } else if (isOvertaken(tags.get(i), results[i])
                    || isSilentSwap()
                    || isSwapAtTheSameCount()
                    || isSwapWithoutCount(results)) {
                tally.overtaken++;
            } else if (ok && isStraddled(tags.get(i), (BigDecimal) results[i].value(), possible)) {
                tally.straddled++;
            } else if (isHeld(results[i], possible)) {
                tally.held++;
            } else if (!ok) {
                tally.errors++;
                if (!faulty) {
                    tally.falseErrors.add(tags.get(i) + ": " + results[i].error() + " " + history());
                }
            } else {
                tally.wrongValues.add(tags.get(i) + " " + results[i].value() + " for " + possible + " at "
                        + bus.loop.epochMillis() + " " + history());
            }
        }
    }

    /** The power changed direction between the requests for two parts of a value. */
    private boolean isStraddled(String tag, BigDecimal value, List<BigDecimal> possible) {
        if (tag.equals("ActivePower") && model.equals("sdm72")) {
            // Its import and export, once stray exceptions have split their read.
            return bus.asked.contains(new VirtualBus.Asked(4, 1282, 2))
                    && possible.stream().anyMatch(truth -> truth.signum() < 0 && truth.compareTo(value) < 0)
                    && possible.stream().anyMatch(truth -> truth.signum() > 0 && truth.compareTo(value) > 0);
        }
        return tag.equals("PowerFactor")
                && possible.stream().anyMatch(truth -> truth.negate().compareTo(value) == 0)
                && possible.stream().anyMatch(truth -> truth.signum() < 0 == value.signum() < 0);
    }

    /** A reset is taken for a start-up until it has stood for a minute, and then for one more poll at most. */
    private boolean isHeld(TagResult result, List<BigDecimal> possible) {
        return !faulty
                && result.error().contains("stood for 60 s")
                && bus.loop.epochMillis() < resetAt + 61_000
                && possible.stream().allMatch(value -> value.compareTo(BigDecimal.TEN) < 0);
    }

    /** A Gavazzi's "easy connection" gives the same registers another name. */
    private boolean isOvertaken(String tag, TagResult result) {
        if (!renamed.contains(tag) || bus.loop.epochMillis() > renamedUntil) {
            return false;
        }
        return result.status() == TagStatus.OK
                ? truth(tag) == null && model.equals(modelBefore) && model.matches("e[mt]\\d.*")
                : result.status() == TagStatus.NOT_FOUND;
    }

    /** A swap that takes no time, for a meter that answers the poll with the very same bytes, such as zeros. */
    private boolean isSilentSwap() {
        return bus.loop.epochMillis() < swappedAt + IDENTITY_MAX_AGE
                && !replies.isEmpty()
                && repliesBeforeSwap.containsAll(replies);
    }

    /** A swap that takes no time, for a meter whose total happens to be one that the old one could have reached. */
    private boolean isSwapAtTheSameCount() {
        return bus.loop.epochMillis() < swappedAt + IDENTITY_MAX_AGE && Math.abs(stepOfSwap) < 1.5;
    }

    /** A swap that takes no time, in a poll that loses the total, which would have told it, to a stray exception. */
    private boolean isSwapWithoutCount(TagResult[] results) {
        return faulty
                && !counterWasRead
                && bus.loop.epochMillis() < swappedAt + IDENTITY_MAX_AGE
                && Stream.of(results[0], results[1]).anyMatch(result -> result.status() == TagStatus.REMOTE_BUSY);
    }

    private double total() {
        return COUNTERS.stream()
                .map(this::truth)
                .filter(Objects::nonNull)
                .mapToDouble(BigDecimal::doubleValue)
                .sum();
    }

    private String history() {
        return story.get(0) + " " + story.subList(Math.max(1, story.size() - 3), story.size()) + " after " + bus.asked;
    }

    private void noteRefresh() {
        if (truthAt != bus.meterMillis()) {
            noteTruth();
        }
    }

    private void noteTruth() {
        truthAt = bus.meterMillis();
        truths.add(tags.stream().map(this::truth).toList());
    }

    private BigDecimal truth(String tag) {
        if (absent.contains(tag)) {
            return null;
        }
        try {
            return (BigDecimal) bus.meter.get(tag);
        } catch (TagException e) {
            if (e.status() == TagStatus.NOT_FOUND) {
                absent.add(tag);
            }
            return null;
        }
    }

    /** In a faulty run, half of the changes fall between two requests of a poll. */
    private void happen(String event, Runnable change) {
        tally.events.merge(event, 1L, Long::sum);
        Runnable noted = () -> {
            change.run();
            story.add(bus.loop.epochMillis() + " " + event + " " + model);
        };
        if (midPoll != null) {
            midPoll.run();
            midPoll = null;
        }
        if (faulty && random.nextBoolean()) {
            midPoll = noted;
        } else {
            noted.run();
        }
    }

    private void fault() {
        boolean quiet = bus.loop.epochMillis() > quietFrom;
        // A meter that is first seen with its counters at 0 is a new meter, for all that anyone can tell.
        switch (random.nextInt(quiet ? (counterWasRead ? 5 : 2) : 1)) {
            case 0 -> happen("coding", this::attachInAnyCoding);
            case 1 -> happen("marker", () -> overlay((byte) 0xFF, counterRegisters()));
            case 2 -> happen("zeros", () -> overlay((byte) 0, counterRegisters()));
            case 3 -> happen("spike", this::spike);
            default ->
                happen("reboot", () -> {
                    requestsToLose = 1 + random.nextInt(3);
                    overlay((byte) 0, random.nextBoolean() ? register -> true : counterRegisters());
                });
        }
    }

    private void ordinaryEvent() {
        switch (random.nextInt(5)) {
            case 0 ->
                happen("reset", () -> {
                    resetAt = bus.loop.epochMillis();
                    pin("ActiveEnergyT1", 0);
                    pin("ActiveEnergy", sinceReset = BigDecimal.ZERO);
                });
            case 1 ->
                happen(
                        "load step",
                        () -> pin("CurrentL1", List.of(0.0, 0.1, 5.0, 30.0).get(random.nextInt(4))));
            case 2 -> happen("lost phase", () -> pin("VoltageL1", 0));
            case 3 -> happen("export", () -> pin("ActivePower", -random.nextInt(5000)));
            default ->
                happen("back to normal", () -> {
                    sinceReset = null;
                    bus.meter.unpinAll();
                });
        }
    }

    private void pin(String tag, Object value) {
        if (truth(tag) != null) {
            bus.meter.set(tag, value);
        }
    }

    private void swapFor(String successor) {
        model = successor;
        counterWasRead = false;
        spikeUntil = 0;
        sinceReset = null;
        // Only a negative value shows a sign format.
        exportedWatts = faulty && random.nextInt(3) == 0 ? 100 + random.nextInt(5000) : 0;
        site = 1 + (site + random.nextInt(246)) % 247;
        overlayUntil = 0;
        attachInAnyCoding();
    }

    private void attachInAnyCoding() {
        MeterBlueprint plain = MeterBlueprint.of(VirtualBus.FAMILIES, model);
        List<Variant> variants = plain.family().catalog().possibleVariants(plain.model());
        List<BigDecimal> before = tags.stream().map(this::truth).toList();
        modelBefore = bus.meter.model();
        bus.attach(
                new MeterBlueprint(
                        plain.family(),
                        plain.model(),
                        variants.get(random.nextInt(variants.size())).codings()),
                site);
        absent.clear();
        for (int i = 0; i < tags.size(); i++) {
            if ((before.get(i) == null) != (truth(tags.get(i)) == null)) {
                renamed.add(tags.get(i));
                renamedUntil = bus.loop.epochMillis() + IDENTITY_MAX_AGE;
                // Under its new name the total has no earlier value to be held against.
                counterWasRead &= !COUNTERS.contains(tags.get(i));
            }
        }
        overlayUntil = 0;
        if (exportedWatts > 0) {
            pin("ActivePower", -exportedWatts);
        }
    }

    /** For up to 2 s, replies come from a meter whose total is a million kWh higher. */
    private void spike() {
        spikeUntil = bus.loop.epochMillis() + 200 + random.nextInt(1800);
        // Nothing else is laid over the registers meanwhile, and no two spikes join.
        quietFrom = spikeUntil + 20_000;
    }

    private byte[] spiked(Supplier<byte[]> honest) {
        String counter =
                COUNTERS.stream().filter(tag -> truth(tag) != null).findFirst().orElseThrow();
        try {
            bus.meter.set(counter, truth(counter).add(BigDecimal.valueOf(1_000_000)));
            return honest.get();
        } catch (TagException beyondItsRegisters) {
            return honest.get();
        } finally {
            bus.meter.unpin(counter);
        }
    }

    private void overlay(byte content, Predicate<RegisterRange> registers) {
        overlay = content;
        overlaid = registers;
        overlayUntil = bus.loop.epochMillis() + 5000 + random.nextInt(15_000);
        quietFrom = overlayUntil + 20_000;
    }

    /** The registers that hold the meter's energies, without exponents and the like. */
    private Predicate<RegisterRange> counterRegisters() {
        MeterBlueprint blueprint = MeterBlueprint.of(VirtualBus.FAMILIES, model);
        RegisterMap map = blueprint.family().map(this::probe, blueprint.model());
        AddressSet counters = AddressSet.EMPTY.with(map.tags().stream()
                .filter(tag -> tag.label().unit().equals("kWh") && tag.field() != null)
                .map(tag -> tag.field().span())
                .toList());
        return counters::containsAny;
    }

    private Optional<Registers> probe(Table table, int address, int count) {
        byte[] reply = bus.meter.answer(
                ByteBuffer.allocate(5)
                        .put((byte) FunctionCode.toRead(table))
                        .putChar((char) address)
                        .putChar((char) count)
                        .array(),
                false);
        return reply[0] < 0
                ? Optional.empty()
                : Optional.of(new Registers(address, Arrays.copyOfRange(reply, 2, reply.length)));
    }

    private byte[] reply(VirtualBus.Asked request, Supplier<byte[]> honest) {
        noteRefresh();
        if (midPoll != null && random.nextBoolean()) {
            Runnable change = midPoll;
            midPoll = null;
            change.run();
            noteTruth();
        }
        if (requestsToLose > 0) {
            requestsToLose--;
            return null;
        }
        if (faulty && random.nextInt(50) == 0) {
            tally.events.merge("stray exception", 1L, Long::sum);
            return request.exception(STRAY_EXCEPTIONS[random.nextInt(STRAY_EXCEPTIONS.length)]);
        }
        byte[] reply = bus.loop.epochMillis() < spikeUntil ? spiked(honest) : honest.get();
        if (reply[0] > 0 && bus.loop.epochMillis() < overlayUntil) {
            Table table = request.function() == FunctionCode.READ_HOLDING_REGISTERS ? Table.HOLDING : Table.INPUT;
            for (int i = 0; i < request.count(); i++) {
                if (overlaid.test(new RegisterRange(table, request.address() + i, 1))) {
                    Arrays.fill(reply, 2 + 2 * i, 4 + 2 * i, overlay);
                }
            }
        }
        replies.add(ByteBuffer.wrap(reply));
        return reply;
    }
}
