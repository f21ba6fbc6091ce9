package dev.energymeters.plc4x.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.link.RequestOutcome;
import dev.energymeters.plc4x.internal.plausibility.PollValues;
import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.modbus.ReadRules;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.RegisterSnapshot;
import dev.energymeters.spi.internal.registermap.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The registers that one reading of a plan brought, and why the others did not come. */
public final class PollReplies implements RegisterSnapshot {
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Part(
            RegisterRange range,
            byte[] registers,
            long epochMillis,
            @Nullable TagException failure) {}

    private final ReadRules rules;
    private final List<Part> parts = new ArrayList<>(4);
    private int answered;

    // These belong to the decoding that is under way.
    private boolean rejecting;
    private boolean rejected;
    private long newestMillis;

    public PollReplies(ReadRules rules) {
        this.rules = rules;
    }

    /** The registers that pad a read are left out, since they may be the start of a value of the next. */
    public void add(PlannedRead read, RequestOutcome.Response response) {
        parts.add(new Part(read.wanted(), response.registers(), response.epochMillis(), null));
        answered++;
    }

    void addFailure(RegisterRange range, TagException failure) {
        parts.add(new Part(range, new byte[0], 0, failure));
    }

    public boolean hasRegisters() {
        return answered > 0;
    }

    /** How many reads have brought registers. */
    public int countAnswered() {
        return answered;
    }

    public boolean isAllZeros() {
        return parts.stream().allMatch(part -> Arrays.equals(part.registers(), new byte[part.registers().length]));
    }

    /** What a read of just these registers would have brought, or null if that is not known. */
    public byte @Nullable [] registers(RegisterRange range) {
        Part part = find(range);
        if (part == null || part.failure() != null) {
            return null;
        }
        int from = 2 * (range.address() - part.range().address());
        return Arrays.copyOfRange(part.registers(), from, from + 2 * range.count());
    }

    /** {@code plausibility} says whether patterns such as all ones in a counter are errors. */
    PollValues decode(ReadPlan plan, boolean plausibility, long nowMillis) {
        rejecting = plausibility;
        var rejectedAt = new BitSet(0);
        TagResult[] results = new TagResult[plan.entries().size()];
        for (int i = 0; i < results.length; i++) {
            ReadPlan.Entry entry = plan.entries().get(i);
            Tag tag = entry.tag();
            rejected = false;
            results[i] = tag == null
                    ? TagResult.failed(null, requireNonNull(entry.failure()), nowMillis)
                    : decode(tag, nowMillis);
            if (rejected) {
                rejectedAt.set(i);
            }
        }
        return new PollValues(plan.checks(), results, rejectedAt);
    }

    @Override
    public Object read(RegisterField field) {
        Part part = requireNonNull(find(field.span()), "The plan left out a value");
        if (part.failure() != null) {
            throw part.failure();
        }
        newestMillis = Math.max(newestMillis, part.epochMillis());
        try {
            return field.coding()
                    .decode(
                            part.registers(),
                            2 * (field.span().address() - part.range().address()));
        } catch (TagException e) {
            rejected |= e.status() == TagStatus.INVALID_DATA;
            throw e;
        }
    }

    @Override
    public void rejectImplausible(String reason) {
        if (rejecting) {
            rejected = true;
            throw TagException.invalidData(reason);
        }
    }

    private TagResult decode(Tag tag, long nowMillis) {
        newestMillis = 0;
        try {
            Object value = tag.requireSource().read(this);
            return TagResult.ok(tag, value, newestMillis == 0 ? nowMillis : newestMillis);
        } catch (TagException e) {
            return TagResult.failed(tag, e, nowMillis);
        }
    }

    private @Nullable Part find(RegisterRange range) {
        boolean exactly = rules.isOverlay(range);
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            if (exactly ? part.range().equals(range) : part.range().contains(range)) {
                return part;
            }
        }
        return null;
    }
}
