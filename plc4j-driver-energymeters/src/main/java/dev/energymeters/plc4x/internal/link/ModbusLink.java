package dev.energymeters.plc4x.internal.link;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.frame.ModbusFrame;
import dev.energymeters.plc4x.internal.link.RequestOutcome.Cause;
import dev.energymeters.spi.internal.UnexpectedErrors;
import dev.energymeters.spi.internal.modbus.Framing;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state machine of one bus, which works on the first request of its queue. Each event has a method named
 * {@code on...}, and {@link #dispatch} chooses the next wait. Everything runs on the loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // how an opening or closing ends comes as an event
public final class ModbusLink {

    private enum State {
        /** The queue is empty. */
        IDLE,
        /** Between two waits: outcomes are handed out, and the next step is chosen. No event arrives in this state. */
        DISPATCHING,
        CONNECTING,
        /** The connection is open, but within its {@code connect-delay} or about to be closed by the server. */
        DELAYING,
        /** The line has not been silent for long enough. */
        AWAITING_SILENCE,
        /** An {@link Exchange} is under way. */
        AWAITING_REPLY,
        /** The meters are given time to act on a broadcast. */
        TURNAROUND,
        /** An event handler threw. The next timer or request fails the queue, closes the wire and starts afresh. */
        FAULTED,
        /** Closed for good. */
        RETIRED
    }

    private static final Logger LOG = LoggerFactory.getLogger(ModbusLink.class);
    /** The Modbus specification suggests 100 to 200 ms. */
    private static final long TURNAROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long AFTER_FAULT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int LAST_TRANSACTION_ID = 0xFFFF;
    static final String CLOSED = "The link was closed.";

    private final String name;
    private final LineSettings line;
    private final LinkLoop loop;
    private final Reconnector connector;
    private final SecondMasterWatch secondMaster;
    private final ReplyReceiver receiver;
    private final WireTrace trace;
    private final DeadlineTimer timer;
    private final RequestQueue queue;

    private State state = State.IDLE;
    private long lastByteAt;
    /** When {@link State#AWAITING_SILENCE} gives up. */
    private long silenceDeadline;

    private int transaction;

    /** Nothing is opened until {@code portFree} completes. */
    public ModbusLink(
            String name, LineSettings line, LinkLoop loop, Wire.Opener opener, CompletableFuture<Void> portFree) {
        var events = new Events();
        this.name = name;
        this.line = line;
        this.loop = loop;
        this.connector = new Reconnector(name, line, loop, opener, events, portFree);
        this.secondMaster = new SecondMasterWatch(name, line);
        this.receiver = new ReplyReceiver(line, loop, secondMaster);
        this.queue = new RequestQueue(name, receiver::requestEnded);
        this.trace = new WireTrace(name, loop);
        this.timer = new DeadlineTimer(loop, events::timerWoke);
        this.lastByteAt = loop.nanoTime();
    }

    public String name() {
        return name;
    }

    public LineSettings line() {
        return line;
    }

    public LinkLoop loop() {
        return loop;
    }

    /**
     * Changes when what was read before is no longer to be relied on: with a reconnect, after which any meter may be
     * another, and when a second master shows. A server that closes after every reply changes it only once.
     */
    public int epoch() {
        return connector.epoch() + secondMaster.alarms();
    }

    /** Unlike the rest, this may be asked from any thread. */
    public boolean isOpen() {
        return connector.connection() != null;
    }

    /** Whether forgetting this link would risk taking a late reply for a new one. */
    public boolean awaitsLateReplies() {
        return receiver.awaitsLateReplies();
    }

    /** Tries at once, whatever came before. Later, the link reopens by itself when it has something to send. */
    public CompletableFuture<Void> open() {
        return connector.open();
    }

    /** Frees the port until there is something to send again, and fails what is under way. */
    public CompletableFuture<Void> close() {
        try {
            return state == State.RETIRED ? closeForGood() : restart(Cause.ABANDONED, CLOSED);
        } catch (Throwable fault) {
            onFault(fault);
            return CompletableFuture.failedFuture(fault);
        }
    }

    /** Also fails whatever comes later. */
    public CompletableFuture<Void> closeForGood() {
        state = State.RETIRED;
        return stop(Cause.ABANDONED, CLOSED);
    }

    /** The future always completes normally. A write is sent at most once, whatever {@code retries} says. */
    public CompletableFuture<RequestOutcome> send(PendingRequest.Caller caller, ModbusRequest request, int retries) {
        return onRequest(new PendingRequest(caller, request, retries, OptionalInt.empty()));
    }

    /** For a write to the meter that was identified in that {@link #epoch}. In any other, it fails unsent. */
    public CompletableFuture<RequestOutcome> sendPinned(
            PendingRequest.Caller caller, ModbusRequest request, int epoch) {
        // The retry is for the fences that may have to go before it.
        return onRequest(new PendingRequest(caller, request, 1, OptionalInt.of(epoch)));
    }

    private CompletableFuture<RequestOutcome> onRequest(PendingRequest pending) {
        if (state == State.RETIRED) {
            return CompletableFuture.completedFuture(pending.failed(Cause.ABANDONED, CLOSED));
        }
        queue.add(pending);
        try {
            switch (state) {
                case IDLE -> dispatch();
                case FAULTED -> recover();
                default -> {}
            }
        } catch (Throwable fault) {
            onFault(fault);
        }
        return pending.outcome;
    }

    /** If it failed, the back-off is in force now, and {@link #connect} fails each request with its reason. */
    private void onOpeningEnded() {
        if (state == State.CONNECTING) {
            dispatch();
        }
    }

    /** Bytes are matched in every state, since a late reply closes its request whenever it comes. */
    private void onBytes(Connection connection, ByteBuffer bytes) {
        lastByteAt = loop.nanoTime();
        trace.received(bytes);
        receiver.feed(bytes);
        if (state == State.AWAITING_REPLY) {
            Exchange exchange = receiver.exchange();
            if (exchange.hasReply()) {
                // Not left to the end of the exchange, as the server may close before that.
                connection.replied(exchange, lastByteAt);
            }
            long listenUntil = receiver.listenUntil(lastByteAt);
            if (listenUntil - lastByteAt > 0) {
                timer.set(listenUntil);
            } else {
                conclude(endExchange());
                dispatch();
            }
        }
    }

    private void onTimer() {
        switch (state) {
            case DELAYING -> dispatch();
            case AWAITING_SILENCE -> checkSilence();
            case AWAITING_REPLY -> {
                conclude(endExchange());
                dispatch();
            }
            case TURNAROUND -> {
                state = State.DISPATCHING;
                queue.finish(new RequestOutcome.Response(new byte[0], loop.epochMillis()));
                dispatch();
            }
            case FAULTED -> recover();
            default -> {}
        }
    }

    private void onClosedByPeer(Connection connection, String reason) {
        switch (state) {
            case AWAITING_REPLY -> {
                Exchange cut = endExchange();
                if (!cut.isUnanswered()) {
                    conclude(cut);
                } else if (connection.hasReplied()) {
                    // The request may have crossed a close that had nothing to do with it.
                    queue.resendWithoutRetry(Cause.LINK_DOWN, reason);
                } else {
                    queue.retryOrFail(Cause.LINK_DOWN, reason);
                }
            }
            case TURNAROUND -> {
                state = State.DISPATCHING;
                queue.fail(Cause.LINK_DOWN, reason);
            }
            case FAULTED -> {
                return;
            }
            default -> {}
        }
        receiver.connectionEnded();
        dispatch();
    }

    private void onFault(Throwable fault) {
        UnexpectedErrors.report(fault);
        if (state != State.RETIRED) {
            await(State.FAULTED, loop.nanoTime() + AFTER_FAULT_NANOS);
        }
    }

    private void dispatch() {
        state = State.DISPATCHING;
        while (state == State.DISPATCHING) {
            if (queue.isEmpty()) {
                state = State.IDLE;
            } else if (queue.first().caller.hasGivenUp()) {
                queue.finish(queue.first().abandoned());
            } else if (!queue.first().mayGoOutIn(epoch())) {
                queue.fail(
                        Cause.ABANDONED,
                        "The link to " + name + " was interrupted after the meter had been identified, so another"
                                + " meter may answer now.");
            } else {
                sendWhenReady(queue.first());
            }
        }
    }

    private void sendWhenReady(PendingRequest next) {
        Connection connection = connector.connection();
        long now = loop.nanoTime();
        if (connection == null) {
            connect();
        } else if (connection.readyAt() - now > 0) {
            await(State.DELAYING, connection.readyAt());
        } else if (silenceLeft(next, now) > 0) {
            long silentAt = now + silenceLeft(next, now);
            silenceDeadline = silentAt + line.frameNanos(ModbusFrame.LONGEST_PDU) + next.caller.timeoutNanos();
            await(State.AWAITING_SILENCE, silentAt);
        } else {
            transmit(next, connection, now);
        }
    }

    private void connect() {
        String reason = connector.reasonForBackOff();
        if (reason == null) {
            state = State.CONNECTING;
            connector.open();
        } else {
            queue.fail(Cause.LINK_DOWN, reason);
        }
    }

    private void await(State next, long until) {
        state = next;
        timer.set(until);
    }

    private long silenceLeft(PendingRequest next, long now) {
        long silence = (line.direct() ? line.silenceNanos() : 0) + next.caller.delayNanos();
        return silence == 0 ? 0 : lastByteAt + silence - now;
    }

    private void checkSilence() {
        PendingRequest next = queue.first();
        long now = loop.nanoTime();
        long left = silenceLeft(next, now);
        if (left <= 0) {
            dispatch();
        } else if (silenceDeadline - now > 0) {
            timer.set(now + left);
        } else {
            state = State.DISPATCHING;
            next.caller.traffic().badFrames++;
            queue.fail(Cause.LINK_DOWN, "The line " + name + " is never silent: it has noise or another master.");
            dispatch();
        }
    }

    private void transmit(PendingRequest pending, Connection connection, long now) {
        boolean broadcast = line.isBroadcast(pending.caller.unit());
        ModbusRequest request = broadcast ? pending.request : receiver.requestOrFence(pending, connector.epoch(), now);
        // Never 0, which some gateways put on every reply.
        transaction = line.framing() == Framing.TCP ? transaction % LAST_TRANSACTION_ID + 1 : 0;
        var exchange = new Exchange(pending, request, transaction, line, now);
        lastByteAt = now + line.frameNanos(request.pdu().length);
        if (!exchange.isFence()) {
            pending.markSent();
        }
        exchange.traffic().requests++;
        trace.sent(exchange);
        if (broadcast) {
            await(State.TURNAROUND, lastByteAt + TURNAROUND_NANOS);
        } else {
            receiver.start(exchange);
            await(State.AWAITING_REPLY, exchange.deadline);
        }
        connection.send(exchange);
    }

    private Exchange endExchange() {
        state = State.DISPATCHING;
        return receiver.end();
    }

    /** Decides what becomes of the first request of the queue, by the state in which its exchange has ended. */
    private void conclude(Exchange ended) {
        switch (ended.state()) {
            case ANSWERED -> queue.answered(ended.outcome());
            case WAITING, DAMAGED -> unanswered(ended);
            case AMBIGUOUS, UNCONFIRMED, CONFLICTING, FENCED ->
                queue.resendWithoutRetry(Cause.TIMEOUT, receiver.explain(ended));
            case SPLICED -> {
                disconnect();
                queue.resendWithoutRetry(Cause.TIMEOUT, receiver.explain(ended));
            }
        }
    }

    private void unanswered(Exchange ended) {
        ended.traffic().timeouts += ended.state() == Exchange.State.WAITING ? 1 : 0;
        String reason = receiver.explain(ended);
        Connection.Remedy remedy = requireNonNull(connector.connection()).unanswered(ended, loop.nanoTime());
        if (remedy != Connection.Remedy.NONE) {
            LOG.debug("No valid reply comes from {}; connecting anew.", name);
            disconnect();
        }
        if (remedy == Connection.Remedy.RECONNECT_AND_RESEND) {
            queue.resendWithoutRetry(Cause.TIMEOUT, reason);
        } else {
            queue.retryOrFail(Cause.TIMEOUT, reason);
        }
    }

    private void recover() {
        restart(Cause.LINK_DOWN, "The driver failed on the link to " + name + ", and starts afresh. See its log.");
    }

    private CompletableFuture<Void> restart(Cause cause, String reason) {
        state = State.DISPATCHING;
        CompletableFuture<Void> portFree = stop(cause, reason);
        dispatch();
        return portFree;
    }

    private CompletableFuture<Void> stop(Cause cause, String reason) {
        timer.cancel();
        CompletableFuture<Void> portFree = disconnect();
        queue.failAll(cause, reason);
        return portFree;
    }

    private CompletableFuture<Void> disconnect() {
        receiver.connectionEnded();
        return connector.close();
    }

    /** Turns whatever a handler throws into an event. There are no lambdas here, as a full heap would fail them. */
    private final class Events implements Reconnector.Listener {

        void timerWoke() {
            try {
                if (state != State.IDLE && timer.hasRunOut()) {
                    onTimer();
                }
            } catch (Throwable fault) {
                onFault(fault);
            }
        }

        @Override
        public void openingEnded() {
            try {
                onOpeningEnded();
            } catch (Throwable fault) {
                onFault(fault);
            }
        }

        @Override
        public void received(Connection connection, ByteBuffer bytes) {
            try {
                onBytes(connection, bytes);
            } catch (Throwable fault) {
                onFault(fault);
            }
        }

        @Override
        public void closedByPeer(Connection connection, String reason) {
            try {
                onClosedByPeer(connection, reason);
            } catch (Throwable fault) {
                onFault(fault);
            }
        }
    }
}
