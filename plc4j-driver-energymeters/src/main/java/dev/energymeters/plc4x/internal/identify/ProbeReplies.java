package dev.energymeters.plc4x.internal.identify;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.family.FamilyProfile;
import dev.energymeters.plc4x.internal.link.RequestOutcome;
import dev.energymeters.plc4x.internal.unit.Outcomes;
import dev.energymeters.spi.Probe;
import dev.energymeters.spi.Registers;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.modbus.ExceptionCode;
import dev.energymeters.spi.internal.modbus.Framing;
import dev.energymeters.spi.internal.modbus.ReadRules;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.ModbusProfile;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The replies that an identification has so far, as a {@link Probe}. A read that it cannot serve unwinds the family's
 * code, which is run again once the reply is in. So families are written as plain code, and no thread waits.
 */
final class ProbeReplies {

    /** What it takes for a read to count as not answered. */
    enum Patience {
        /** One try, which is enough to go on to the next family. */
        NONE,
        /** An exception must be repeated, since it may be a passing one. */
        CONFIRM_EXCEPTIONS,
        /** So must a time-out. */
        CONFIRM_TIMEOUTS
    }

    /** Unwinds a family's code: this must be asked first. */
    static final class Missing extends RuntimeException {
        final transient RegisterRange range;
        final transient FamilyProfile family;

        Missing(RegisterRange range, FamilyProfile family) {
            super(null, null, false, false);
            this.range = range;
            this.family = family;
        }
    }

    /** Unwinds a family's code: this was asked, and neither answered nor plainly refused. */
    static final class Unanswered extends RuntimeException {
        final transient RegisterRange range;
        final transient RequestOutcome outcome;

        Unanswered(RegisterRange range, RequestOutcome outcome) {
            super(null, null, false, false);
            this.range = range;
            this.outcome = outcome;
        }
    }

    /** No family needs more; one that does is looping. */
    private static final int MOST_REQUESTS = 500;

    private static final int TRIES = 2;
    /** For a read that the meter used to answer. */
    private static final int TRIES_AGAINST_EXPERIENCE = 4;

    /** @param tries how often in a row it ended in this way */
    private record Reply(RequestOutcome outcome, int tries, FamilyProfile askedBy) {}

    private final Map<RegisterRange, Reply> replies = new LinkedHashMap<>();
    private final List<RegisterRange> takenAsRefused = new ArrayList<>();
    private final int maxRegisters;
    private final @Nullable IdentifiedMeter earlier;
    private boolean blanksForgotten;

    ProbeReplies(int maxRegisters, @Nullable IdentifiedMeter earlier) {
        this.maxRegisters = maxRegisters;
        this.earlier = earlier;
    }

    void put(RegisterRange range, RequestOutcome outcome, FamilyProfile askedBy) {
        if (replies.size() >= MOST_REQUESTS) {
            throw new TagException(
                    TagStatus.INTERNAL_ERROR, "Identifying the meter takes over " + MOST_REQUESTS + " requests.");
        }
        Reply before = replies.get(range);
        // Any failure after an exception response confirms it, and a time-out confirms only a time-out.
        boolean repeats = before != null
                && (before.outcome() instanceof RequestOutcome.ExceptionResponse || Outcomes.isTimeout(outcome));
        replies.put(range, new Reply(outcome, before != null && repeats ? before.tries() + 1 : 1, askedBy));
    }

    /** Adds registers that came in another way. None stand for a refusal that has been confirmed. */
    void putKnown(RegisterRange range, byte[] registers, FamilyProfile askedBy) {
        RequestOutcome outcome = registers.length == 0
                ? new RequestOutcome.ExceptionResponse(ExceptionCode.ILLEGAL_DATA_ADDRESS)
                : new RequestOutcome.Response(registers, 0);
        replies.put(range, new Reply(outcome, TRIES_AGAINST_EXPERIENCE, askedBy));
    }

    /** Whether the meter is not known to answer or refuse all that it is asked. */
    boolean mayMeetIgnoredReads() {
        return earlier == null || !earlier.refusedReads().isEmpty();
    }

    boolean mayBeIgnored(Unanswered read) {
        return mayMeetIgnoredReads() && wasNeverAnswered(read);
    }

    /** Whether a read timed out that the meter is not known to answer. */
    boolean wasNeverAnswered(Unanswered read) {
        return Outcomes.isTimeout(read.outcome)
                && (earlier == null || !earlier.answeredReads().contains(read.range));
    }

    /** Counts silence as a refusal, once it has been repeated. */
    void takeAsRefused(RegisterRange range, FamilyProfile family) {
        if (requireNonNull(replies.get(range)).tries() < TRIES) {
            throw new Missing(range, family);
        }
        skip(range, family);
    }

    /** Spares a read that the meter ignores. */
    void skip(RegisterRange range, FamilyProfile family) {
        putKnown(range, new byte[0], family);
        takenAsRefused.add(range);
    }

    List<RegisterRange> takenAsRefused() {
        return List.copyOf(takenAsRefused);
    }

    boolean hasAnswered(FamilyProfile family) {
        return !answers(reply -> reply.askedBy().equals(family)).isEmpty();
    }

    ProbedTags tags(RegisterMap map, Probe probe) {
        return new ProbedTags(map, probe, Math.min(maxRegisters, map.protocol().maxRead(Framing.ASCII)));
    }

    boolean wasAsked(RegisterRange range) {
        return replies.containsKey(range);
    }

    boolean wasIgnored(RegisterRange range) {
        Reply reply = replies.get(range);
        return reply != null && Outcomes.isTimeout(reply.outcome());
    }

    long countIgnored() {
        return replies.keySet().stream().filter(this::wasIgnored).count();
    }

    /** A read that got any reply. */
    Optional<RegisterRange> anyHeard() {
        return replies.keySet().stream().filter(range -> !wasIgnored(range)).findFirst();
    }

    /** Whether a family has read zeros and nothing else. */
    boolean areZeros(FamilyProfile family) {
        List<byte[]> answers = answers(reply -> reply.askedBy().equals(family));
        return !answers.isEmpty() && answers.stream().allMatch(ProbeReplies::isZeros);
    }

    /**
     * If a family's first reply was that of a meter which is starting up, forgets all its replies of that kind. It does
     * so once, and says whether it did.
     */
    boolean forgetBlanks(FamilyProfile family) {
        List<RegisterRange> asked = replies.keySet().stream()
                .filter(read -> requireNonNull(replies.get(read)).askedBy().equals(family))
                .toList();
        if (blanksForgotten || asked.isEmpty() || !isBlank(asked.get(0))) {
            return false;
        }
        blanksForgotten = true;
        asked.stream().filter(this::isBlank).forEach(replies::remove);
        return true;
    }

    /** Whether a read brought zeros, or failed though the meter used to answer it. */
    private boolean isBlank(RegisterRange read) {
        return requireNonNull(replies.get(read)).outcome() instanceof RequestOutcome.Response response
                ? isZeros(response.registers())
                : earlier != null && earlier.answeredReads().contains(read);
    }

    private static boolean isZeros(byte[] registers) {
        return Arrays.equals(registers, new byte[registers.length]);
    }

    boolean areMostlyAnswered() {
        return answers(reply -> true).size() > replies.size() / 2;
    }

    private List<byte[]> answers(Predicate<Reply> wanted) {
        return replies.values().stream()
                .filter(wanted)
                .flatMap(reply -> reply.outcome() instanceof RequestOutcome.Response response
                        ? Stream.of(response.registers())
                        : Stream.empty())
                .toList();
    }

    Probe probe(FamilyProfile family, Patience patience) {
        return probe(family, patience, new HashMap<>());
    }

    /**
     * Reads longer than the connection allows are put together from several requests.
     *
     * @param used gets each read and its registers, which are empty for a refusal
     */
    Probe probe(FamilyProfile family, Patience patience, Map<RegisterRange, byte[]> used) {
        return (table, address, count) -> {
            if (address < 0 || count < 1 || count > ModbusProfile.MOST_READ || address + count > 0x10000) {
                throw new IllegalArgumentException("Cannot read " + count + " registers at " + address);
            }
            var registers = ByteBuffer.allocate(2 * count);
            for (int done = 0; done < count; done += maxRegisters) {
                var range = new RegisterRange(table, address + done, Math.min(maxRegisters, count - done));
                byte[] part = serve(range, family, patience);
                used.put(range, part);
                if (part.length == 0) {
                    return Optional.empty();
                }
                registers.put(part);
            }
            return Optional.of(new Registers(address, registers.array()));
        };
    }

    private byte[] serve(RegisterRange range, FamilyProfile family, Patience patience) {
        Reply reply = replies.get(range);
        if (reply != null && reply.outcome() instanceof RequestOutcome.Response response) {
            return response.registers();
        }
        // Only the family that made a wider read knows that its parts mean the same when they are read alone.
        for (var entry : replies.entrySet()) {
            if (entry.getKey().contains(range)
                    && entry.getValue().askedBy().equals(family)
                    && entry.getValue().outcome() instanceof RequestOutcome.Response wider
                    && !rulesOf(family).isOverlay(range)) {
                return new Registers(entry.getKey().address(), wider.registers()).bytes(range.address(), range.count());
            }
        }
        if (reply == null || reply.tries() < triesNeeded(range, reply.outcome(), patience)) {
            throw new Missing(range, family);
        }
        if (!Outcomes.deniesAddress(reply.outcome())) {
            throw new Unanswered(range, reply.outcome());
        }
        return new byte[0];
    }

    private static ReadRules rulesOf(FamilyProfile family) {
        return family.typicalMap(family.catalog().models().get(0)).readRules();
    }

    private int triesNeeded(RegisterRange range, RequestOutcome outcome, Patience patience) {
        if (Outcomes.isTimeout(outcome)) {
            return patience == Patience.CONFIRM_TIMEOUTS ? TRIES : 1;
        }
        if (patience == Patience.NONE
                || (earlier != null && earlier.refusedReads().contains(range))) {
            return 1;
        }
        return earlier != null && earlier.answeredReads().contains(range) ? TRIES_AGAINST_EXPERIENCE : TRIES;
    }
}
