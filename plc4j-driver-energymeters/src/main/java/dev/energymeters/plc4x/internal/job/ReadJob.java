package dev.energymeters.plc4x.internal.job;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.energymeters.plc4x.internal.identify.IdentifiedMeter;
import dev.energymeters.plc4x.internal.identify.MeterIdentifier;
import dev.energymeters.plc4x.internal.plan.PlanBasis;
import dev.energymeters.plc4x.internal.plan.PlanExecution;
import dev.energymeters.plc4x.internal.plan.TagGroup;
import dev.energymeters.plc4x.internal.plausibility.PollValues;
import dev.energymeters.plc4x.internal.plausibility.ValueJudge;
import dev.energymeters.plc4x.internal.request.Requester;
import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.plc4x.internal.request.WriteAccess;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads a group of tags, one {@link Step} after the other. Whatever puts the registers' meaning in doubt, from a
 * reconnect to a wild value, has the same cure: the meter is identified again, and if it is the same the reading stands.
 */
public final class ReadJob extends MeterJob<TagResult[]> {
    /** Enough for a reconnect, another meter and a value out of range in one turn. */
    private static final int MOST_READINGS = 4;

    private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final long LONGEST_REST_NANOS = TimeUnit.SECONDS.toNanos(1);

    private enum Step {
        /** Finds out what the meter is, unless that is known. */
        IDENTIFY,
        READ,
        /** Checks the identity by the registers that came along with the values. */
        VERIFY,
        /** Identifies the meter again, after the reading. */
        CONFIRM,
        /** Finds the values at fault in the reads that failed. */
        NARROW,
        JUDGE,
        /** Leaves the meter to others while a counter must stand. */
        REST,
        DONE
    }

    /** When the identity was last checked, seen from the latest reading. */
    private enum Checked {
        EARLIER,
        /** Its registers are read with the values. */
        ALONG,
        JUST_BEFORE,
        AFTER
    }

    private final TagGroup group;
    private final boolean acceptsRecent;
    private final long giveUpAt;

    private @Nullable RawRegisterRead raw;
    private @Nullable IdentifiedMeter known;
    private Checked checked = Checked.EARLIER;

    private @Nullable PlanExecution reading;
    private int readings;
    private long readAt;
    private long surplusBefore;

    /** What is delivered, unless a later reading settles more of it. */
    private @Nullable PollValues judged;

    private long firstJudgedAt;
    private long restUntil;

    /** {@code acceptsRecent} lets {@code max-age} stand in for the meter. */
    public ReadJob(MeterState meter, JobContext context, Requester requester, TagGroup group, boolean acceptsRecent) {
        super(meter, context, requester);
        this.group = group;
        this.acceptsRecent = acceptsRecent && keepsResults();
        this.giveUpAt = this.acceptsRecent ? now() + options().totalTimeout().toNanos() : 0;
    }

    /** With {@code max-age} a read goes on without its caller, for the sake of the next one. */
    @Override
    public boolean hasGivenUp() {
        return acceptsRecent ? now() - giveUpAt >= 0 : super.hasGivenUp();
    }

    @Override
    TagResult @Nullable [] shortcut() {
        if (group.counters().size() == group.selectors().size()) {
            return complete(new TagResult[group.selectors().size()]);
        }
        if (meter.unit.isBroadcast()) {
            return failed(WriteAccess.denied("Unit 0 is the broadcast address, which cannot be read."));
        }
        TagResult[] recent = acceptsRecent ? meter.recent.find(group, options()) : null;
        return recent == null ? null : complete(recent);
    }

    @Override
    CompletableFuture<TagResult[]> work(MeterTurn turn) {
        if (group.rawRanges().isEmpty()) {
            return proceed(Step.IDENTIFY, turn);
        }
        raw = new RawRegisterRead(meter, client);
        return raw.run(group.rawRanges().values())
                .thenCompose(done -> proceed(group.hasNamedTags() ? Step.IDENTIFY : Step.DONE, turn));
    }

    /** Values that were settled before the failure are not lost with it. */
    @Override
    TagResult[] failed(TagException failure) {
        if (judged != null) {
            return complete(judged.results().clone());
        }
        long now = nowMillis();
        IdentifiedMeter last = meter.identifier.last();
        return complete(group.selectors().stream()
                .map(selector -> TagResult.failed(
                        last == null
                                ? null
                                : asInstalled(last).map().find(selector.name()).orElse(null),
                        failure,
                        now))
                .toArray(TagResult[]::new));
    }

    /** The job's loop: each step names the next. */
    private CompletableFuture<TagResult[]> proceed(Step step, MeterTurn turn) {
        return step == Step.DONE
                ? completedFuture(deliver())
                : take(step, turn).thenCompose(next -> proceed(next, turn));
    }

    private CompletableFuture<Step> take(Step step, MeterTurn turn) {
        return switch (step) {
            case IDENTIFY -> identifyIfUnknown();
            case READ -> read();
            case VERIFY -> verify();
            case CONFIRM -> confirm();
            case NARROW -> narrow();
            case JUDGE -> completedFuture(judge());
            case REST -> turn.resumeAfter(Math.max(0, restUntil - now())).thenApply(resumed -> Step.IDENTIFY);
            case DONE -> completedFuture(step);
        };
    }

    private CompletableFuture<Step> identifyIfUnknown() {
        readings = 0;
        IdentifiedMeter trusted = meter.identifier.known(question(group.declared()));
        if (trusted == null || !trusted.has(expectedSerialNumber())) {
            return identify(group.declared()).thenApply(found -> readFrom(found, Checked.JUST_BEFORE));
        }
        return completedFuture(readFrom(
                trusted,
                meter.identifier.state(options()) == MeterIdentifier.State.DUE ? Checked.ALONG : Checked.EARLIER));
    }

    private Step readFrom(IdentifiedMeter found, Checked when) {
        if (known != null && !found.isReadLike(known)) {
            // Values of two meters or codings do not belong in one poll.
            judged = null;
        }
        known = found;
        checked = when;
        return Step.READ;
    }

    private CompletableFuture<Step> read() {
        if (++readings > MOST_READINGS) {
            throw new TagException(TagStatus.REMOTE_ERROR, "The meter changed while it was being read.");
        }
        var basis = new PlanBasis(
                asInstalled(known()),
                known().answeredReads(),
                checked == Checked.ALONG,
                meter.refusals.current(),
                meter.unit.link().line(),
                options().maxRegisters(),
                options().requestDelay());
        surplusBefore = meter.unit.traffic().surplusReplies();
        reading = new PlanExecution(group.plan(basis), client, meter.refusals, checked == Checked.JUST_BEFORE);
        return reading.run().thenApply(done -> afterReading());
    }

    private Step afterReading() {
        readAt = now();
        if (reading().broughtNothing()) {
            return Step.JUDGE;
        }
        if (!meter.identifier.isUndoubted()
                || known().isContradictedBy(
                                reading().replies(), reading().plan().settings())
                || (reading().metNewRefusal() && checked != Checked.JUST_BEFORE)
                || hasWokenUp()) {
            return Step.CONFIRM;
        }
        return checked == Checked.ALONG ? Step.VERIFY : narrowOrJudge();
    }

    /** Whether a meter that gave only zeros a moment ago has more to say now. Later, the judge finds such a change. */
    private boolean hasWokenUp() {
        return checked == Checked.JUST_BEFORE
                && known().evidence() == IdentifiedMeter.Evidence.BLANK
                && !reading().replies().isAllZeros();
    }

    private CompletableFuture<Step> verify() {
        return meter.identifier
                .verify(client, question(group.declared()), known(), reading().replies())
                .thenApply(found -> found.require(expectedSerialNumber()).isReadLike(known())
                        ? narrowOrJudge()
                        : readFrom(found, Checked.JUST_BEFORE));
    }

    private CompletableFuture<Step> confirm() {
        boolean reconnected = !meter.identifier.isUndoubted();
        meter.identifier.forget();
        return identify(group.declared()).thenApply(found -> {
            boolean mayBeForeign = reconnected || meter.unit.traffic().surplusReplies() != surplusBefore;
            // Only once, as some gateways close the connection after every reply.
            if ((mayBeForeign && readings == 1) || !found.isReadLike(known())) {
                return readFrom(found, Checked.JUST_BEFORE);
            }
            checked = Checked.AFTER;
            return narrowOrJudge();
        });
    }

    private Step narrowOrJudge() {
        return reading().hasOpenReads() ? Step.NARROW : Step.JUDGE;
    }

    /** What it brings comes after the reading's totals, so only the identity can vouch for it. */
    private CompletableFuture<Step> narrow() {
        checked = checked == Checked.AFTER ? Checked.JUST_BEFORE : checked;
        int answeredBefore = reading().replies().countAnswered();
        return reading().finishOpenReads().thenApply(done -> {
            int answered = reading().replies().countAnswered();
            return answered > answeredBefore || (answered > 0 && !meter.identifier.isUndoubted())
                    ? Step.CONFIRM
                    : Step.JUDGE;
        });
    }

    private Step judge() {
        PollValues values = reading().decode(nowMillis());
        for (int position : reading().plan().mayBeMissing()) {
            if (values.number(position) == 0 && meter.identifier.lookForMissingTags()) {
                return Step.CONFIRM;
            }
        }
        if (!options().plausibility()) {
            judged = values;
            return Step.DONE;
        }
        refuseBlankDevice();
        if (judged == null) {
            firstJudgedAt = readAt;
        } else {
            values.keepSettled(judged);
        }
        ValueJudge judge = meter.judge(values, readAt, options());
        if ((checked != Checked.AFTER && judge.doubtsIdentity())
                || (checked == Checked.EARLIER && judge.hasFirstValue(meter.identifier.isRecent()))) {
            return Step.CONFIRM;
        }
        judged = values;
        OptionalLong decidedAt = judge.settle(leap -> meter.discontinuities().addLeap(leap));
        if (decidedAt.isEmpty() || decidedAt.getAsLong() - firstJudgedAt > LONGEST_WAIT_NANOS) {
            return Step.DONE;
        }
        if (decidedAt.getAsLong() == readAt) {
            return readings < MOST_READINGS ? readFrom(known(), Checked.JUST_BEFORE) : Step.DONE;
        }
        // A glitch may end sooner than a leap is believed.
        restUntil = readAt + Math.min(decidedAt.getAsLong() - readAt, LONGEST_REST_NANOS);
        return Step.REST;
    }

    private void refuseBlankDevice() {
        if (known().evidence() == IdentifiedMeter.Evidence.BLANK
                && reading().replies().hasRegisters()
                && reading().replies().isAllZeros()) {
            meter.noteOutage();
            throw TagException.notFound("The device answers every read with zeros, so it is starting up or is no "
                    + known().identity().family().name() + ".");
        }
    }

    private TagResult[] deliver() {
        meter.unit.polled();
        boolean lastingErrors = true;
        if (judged != null && options().plausibility()) {
            meter.countImplausible(judged.countRejected());
            lastingErrors = judged.isSettled();
        }
        TagResult[] results =
                complete(judged == null ? new TagResult[group.selectors().size()] : judged.results());
        if (keepsResults()) {
            meter.recent.keep(group, results, options(), lastingErrors);
        }
        return results;
    }

    /** Fills in what is not read by name. */
    private TagResult[] complete(TagResult[] results) {
        group.counters().forEach((position, counter) -> results[position] = meter.count(counter));
        RawRegisterRead done = raw;
        if (done != null) {
            group.rawRanges()
                    .forEach((position, range) ->
                            results[position] = Objects.requireNonNullElse(done.result(range), results[position]));
        }
        return results;
    }

    private boolean keepsResults() {
        return !options().maxAge().isZero();
    }

    private IdentifiedMeter known() {
        return requireNonNull(known);
    }

    private PlanExecution reading() {
        return requireNonNull(reading);
    }

    private long now() {
        return meter.unit.loop().nanoTime();
    }
}
