package dev.energymeters.plc4x.internal.job;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.family.DeclaredModel;
import dev.energymeters.plc4x.internal.family.RegisterWrite;
import dev.energymeters.plc4x.internal.identify.IdentifiedMeter;
import dev.energymeters.plc4x.internal.link.ModbusRequest;
import dev.energymeters.plc4x.internal.link.RequestOutcome;
import dev.energymeters.plc4x.internal.request.MeterIdentity;
import dev.energymeters.plc4x.internal.request.Requester;
import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.plc4x.internal.request.TagSelector;
import dev.energymeters.plc4x.internal.request.WriteAccess;
import dev.energymeters.plc4x.internal.unit.Outcomes;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.TagStatus;
import dev.energymeters.spi.internal.format.TypedValues;
import dev.energymeters.spi.internal.modbus.ExceptionCode;
import dev.energymeters.spi.internal.registermap.Installation;
import dev.energymeters.spi.internal.registermap.ModbusProfile;
import dev.energymeters.spi.internal.registermap.Tag;
import dev.energymeters.spi.internal.registermap.TransformerRatio;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes tags in the order given, each request once, and saves them if the family needs that. */
public class WriteJob extends MeterJob<TagResult[]> {

    private static final String NOT_SENT = " Nothing was written.";
    private static final String UNKNOWN = " The outcome is unknown: the meter may have taken the write. Read it back.";

    private final @Nullable DeclaredModel declared;
    private final List<TagAssignment> assignments;
    private final @Nullable TagResult[] results;
    /** The positions of tags that are written, and lost at the next restart until they are saved. */
    private final List<Integer> unsaved = new ArrayList<>();

    private int current = -1;

    /** The meter that the request is for, and the link's epoch in which that was found out. */
    private @Nullable IdentifiedMeter recipient;

    private int epoch;
    private boolean mayIdentifyAgain = true;

    /** {@code refused} holds the results that are known beforehand. */
    public WriteJob(
            MeterState meter,
            JobContext context,
            Requester requester,
            @Nullable DeclaredModel declared,
            List<TagAssignment> assignments,
            @Nullable TagResult[] refused) {
        super(meter, context, requester);
        this.declared = declared;
        this.assignments = assignments;
        this.results = refused.clone();
    }

    @Override
    TagResult @Nullable [] shortcut() {
        return Arrays.stream(results).allMatch(Objects::nonNull) ? completeResults() : null;
    }

    @Override
    CompletableFuture<TagResult[]> work(MeterTurn turn) {
        // What is written where depends on the meter as it is now, not as it was a minute ago.
        meter.identifier.forget();
        return writeFrom(0, null);
    }

    @Override
    TagResult[] failed(TagException failure) {
        markUnsaved(failure);
        TagResult[] all = new TagResult[results.length];
        for (int i = 0; i < all.length; i++) {
            TagResult known = results[i];
            all[i] = known != null ? known : reading(withNote(failure, i == current ? UNKNOWN : NOT_SENT));
        }
        return all;
    }

    /** Finds out which meter the next tag is written to. */
    CompletableFuture<MeterIdentity> identifyRecipient() {
        return identify(declared).thenCompose(found -> {
            IdentifiedMeter first = recipient;
            if (first == null && !meter.identifier.isUndoubted() && mayIdentifyAgain) {
                mayIdentifyAgain = false;
                return identifyRecipient();
            }
            if (first == null) {
                recipient = found;
                epoch = meter.unit.link().epoch();
            }
            if (!meter.identifier.isUndoubted() || epoch != meter.unit.link().epoch()) {
                throw new TagException(
                        TagStatus.REMOTE_ERROR, "The link reconnected, so another meter may answer now.");
            }
            if (first != null && !found.isSameDeviceAs(first)) {
                throw new TagException(TagStatus.REMOTE_ERROR, "Another meter answers at this address now.");
            }
            return CompletableFuture.completedFuture(found.identity());
        });
    }

    /** Checks access and range, and gives the requests. Throws a {@code TagException}. */
    List<RegisterWrite> writes(MeterIdentity identity, Tag tag, TagAssignment assignment) {
        List<RegisterWrite> writes =
                assignment.writes(identity.family(), tag, options().writeAccess());
        Installation circuit = options().installationOf(meter.unit.id());
        boolean isScaled = !circuit.ratioOf(tag).equals(TransformerRatio.NONE);
        if (tag.counterKind() != null
                && (circuit.reversed()
                        || (isScaled && TypedValues.number(assignment.value()).signum() != 0))) {
            throw WriteAccess.denied(tag.name() + " would be read back as another value. Write the meter's own count,"
                    + " on a connection without ct-ratio, vt-ratio and reversed.");
        }
        return writes;
    }

    /** Drops all that a write may have made untrue. */
    void written(boolean resetsTotals) {
        meter.written(resetsTotals);
    }

    private CompletableFuture<TagResult[]> writeFrom(int index, @Nullable MeterIdentity known) {
        int next = index;
        while (next < results.length && results[next] != null) {
            next++;
        }
        if (next == results.length) {
            return CompletableFuture.completedFuture(completeResults());
        }
        int position = next;
        // Through the loop, so that a long request does not nest a call for each tag.
        return (known == null ? identifyRecipient() : CompletableFuture.completedFuture(known))
                .thenComposeAsync(
                        identity -> {
                            // Without a save step a setting acts at once, and may move the next tag's registers.
                            boolean deferred = identity.map().protocol().save() != null;
                            return write(identity, position)
                                    .thenCompose(written -> saveIfDue(identity, position))
                                    .thenCompose(saved -> writeFrom(
                                            position + 1,
                                            deferred && !isCommand(identity, position) ? identity : null));
                        },
                        meter.unit.loop());
    }

    private CompletableFuture<Void> write(MeterIdentity identity, int position) {
        TagAssignment assignment = assignments.get(position);
        Tag tag;
        List<RegisterWrite> writes;
        try {
            tag = identity.resolve(assignment.selector());
            writes = writes(identity, tag, assignment);
        } catch (TagException e) {
            results[position] = reading(e);
            return CompletableFuture.completedFuture(null);
        }
        current = position;
        return send(tag, writes, 0).thenAccept(failure -> {
            current = -1;
            results[position] = failure.map(this::reading).orElse(TagResult.ok(tag, null, nowMillis()));
            if (failure.isEmpty() && isSaved(tag)) {
                unsaved.add(position);
            }
            stopIfLost();
        });
    }

    /** Saves after the last setting, and before any command, since one may lock or restart the meter. */
    private CompletableFuture<Void> saveIfDue(MeterIdentity identity, int position) {
        ModbusProfile.Command save = identity.map().protocol().save();
        boolean moreSettings = IntStream.range(position + 1, results.length)
                .filter(i -> results[i] == null)
                .takeWhile(i -> !isCommand(identity, i))
                .anyMatch(i -> identity.map()
                        .find(assignments.get(i).selector().name())
                        .filter(WriteJob::isSaved)
                        .isPresent());
        if (save == null || unsaved.isEmpty() || moreSettings) {
            return CompletableFuture.completedFuture(null);
        }
        Tag tag = identity.map().require(save.tag());
        var command = new TagAssignment(new TagSelector(tag.name(), null), save.value());
        return send(tag, command.writes(identity.family(), tag, WriteAccess.ALL), 0)
                .thenAccept(failure -> {
                    failure.ifPresent(this::markUnsaved);
                    unsaved.clear();
                    stopIfLost();
                });
    }

    private void stopIfLost() {
        RequestOutcome.Failure lost = client.lastFailure();
        if (lost != null) {
            throw Outcomes.explain(lost);
        }
    }

    /** Sends a value's requests until one fails. */
    private CompletableFuture<Optional<TagException>> send(Tag tag, List<RegisterWrite> writes, int index) {
        if (index == writes.size()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        RegisterWrite write = writes.get(index);
        var request = ModbusRequest.write(write.function(), write.address(), write.data(), tag.secret());
        return (meter.unit.isBroadcast() ? client.ask(request) : client.askPinned(request, epoch))
                .thenCompose(outcome -> {
                    written(outcome instanceof RequestOutcome.Response && resetsTotals(tag));
                    if (outcome instanceof RequestOutcome.Response) {
                        return send(tag, writes, index + 1);
                    }
                    String partly = index == 0 ? "" : " Part of the value had already been written.";
                    return CompletableFuture.completedFuture(
                            Optional.of(withNote(explainWrite(tag, outcome, index == 0), partly)));
                });
    }

    private static TagException explainWrite(Tag tag, RequestOutcome outcome, boolean first) {
        if (outcome instanceof RequestOutcome.Failure failure) {
            return withNote(Outcomes.explain(failure), failure.sent() ? UNKNOWN : first ? NOT_SENT : "");
        }
        var refusal = (RequestOutcome.ExceptionResponse) outcome;
        if (!refusal.deniesAddress()) {
            // Only a meter that is busy has surely not begun; one that failed may have done so half way.
            return withNote(
                    Outcomes.explain(refusal), refusal.code() == ExceptionCode.SERVER_DEVICE_BUSY ? "" : UNKNOWN);
        }
        String meaning = requireNonNull(tag.target()).refusal();
        TagStatus status = refusal.code() == ExceptionCode.ILLEGAL_DATA_ADDRESS && meaning.isEmpty()
                ? TagStatus.NOT_FOUND
                : TagStatus.REMOTE_ERROR;
        return new TagException(
                status, ("The meter refused to write " + tag.name() + " with " + refusal + ". " + meaning).strip());
    }

    private void markUnsaved(TagException failure) {
        String reason = "The setting was written, but saving it was not confirmed, so a restart may undo it. ";
        unsaved.forEach(i -> results[i] = reading(new TagException(TagStatus.REMOTE_ERROR, reason + failure.reason())));
    }

    private TagResult[] completeResults() {
        return Arrays.stream(results).map(Objects::requireNonNull).toArray(TagResult[]::new);
    }

    private TagResult reading(TagException failure) {
        return TagResult.failed(null, failure, nowMillis());
    }

    /** Whether the tag at a position acts instead of holding a value. A password only opens the way for settings. */
    private boolean isCommand(MeterIdentity identity, int position) {
        return identity.map()
                .find(assignments.get(position).selector().name())
                .filter(tag -> tag.source() == null && !tag.secret() && !isSaved(tag))
                .isPresent();
    }

    /** Other destructive writes may restart the meter, whose zeros must then not be believed. */
    private static boolean resetsTotals(Tag tag) {
        return requireNonNull(tag.target()).destructive()
                && tag.name().startsWith("Reset")
                && !tag.name().contains("Partial");
    }

    private static boolean isSaved(Tag tag) {
        return tag.target() != null && tag.target().saved();
    }

    private static TagException withNote(TagException failure, String note) {
        return new TagException(failure.status(), failure.reason() + note);
    }
}
