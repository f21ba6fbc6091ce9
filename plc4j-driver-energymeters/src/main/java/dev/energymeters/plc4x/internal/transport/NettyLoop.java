package dev.energymeters.plc4x.internal.transport;

import static java.util.Objects.requireNonNull;

import dev.energymeters.plc4x.internal.link.LinkLoop;
import dev.energymeters.spi.internal.DaemonThreads;
import dev.energymeters.spi.internal.UnexpectedErrors;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A Netty event loop for links to run on. Netty ends a loop for good when an {@code Error} escapes it, as one does when
 * the host runs out of heap. So tasks and timers are kept here, and carry on with a new loop; only the sockets are lost.
 */
@SuppressWarnings("FutureReturnValueIgnored") // nobody waits for a loop to end
public final class NettyLoop implements LinkLoop {

    /** After so many tasks or timers, the sockets have their turn again. */
    private static final int MOST_IN_A_TURN = 1024;

    private final SocketKind sockets;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean tasksAnnounced = new AtomicBoolean();
    private final TimerQueue timers = new TimerQueue();
    /** Each open channel, and who is to hear if it is lost with the event loop. */
    private final Map<Channel, Runnable> channels = new HashMap<>();

    // Made once, since they are needed most when there is no heap to make them.
    private final Runnable serveTasks = this::serveTasks;
    private final Runnable timerIsDue = this::timerIsDue;
    private final Runnable serveTimers = this::serveTimers;
    private final Runnable replaceEventLoop = this::replaceEventLoop;

    private volatile @Nullable EventLoop eventLoop;
    /** Netty's timer for the first of ours. */
    private @Nullable Future<?> alarm;

    private long alarmAt;
    private boolean stopping;
    private volatile boolean ended;

    private NettyLoop(SocketKind sockets) {
        this.sockets = sockets;
    }

    static NettyLoop start(SocketKind sockets) {
        var loop = new NettyLoop(sockets);
        loop.startEventLoop();
        return loop;
    }

    /** Ends the thread once it has no tasks left. Timers are dropped, and later tasks rejected. */
    void stop() {
        execute(() -> {
            stopping = true;
            eventLoop().shutdownGracefully(0, 0, TimeUnit.SECONDS);
        });
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        if (ended && tasks.remove(task)) {
            throw new RejectedExecutionException("The link's thread has ended.");
        }
        announceTasks();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public long epochMillis() {
        return System.currentTimeMillis();
    }

    /** What has arrived on the sockets by the time that the timer is due is read before it runs. */
    @Override
    public Timer schedule(long delayNanos, Runnable task) {
        Timer timer = timers.add(nanoTime() + Math.max(0, delayNanos), task);
        setAlarm();
        return timer;
    }

    SocketKind sockets() {
        return sockets;
    }

    /** Serves the channel from now on. {@code onLost} runs if it had to be closed because the event loop died. */
    void register(Channel channel, Runnable onLost) {
        channels.put(channel, onLost);
        eventLoop().register(channel);
    }

    void close(Channel channel) {
        if (channel.isRegistered() && channels.containsKey(channel)) {
            channel.close();
        } else if (channel.isOpen()) {
            channel.unsafe().closeForcibly();
        }
        channels.remove(channel);
    }

    /** Netty's own loop, which a later call may find replaced. */
    EventLoop eventLoop() {
        return requireNonNull(eventLoop);
    }

    private void startEventLoop() {
        EventLoop started = sockets.newLoop(this::startThread).next();
        eventLoop = started;
        tasksAnnounced.set(true);
        alarm = null;
        started.execute(() -> {
            setAlarm();
            serveTasks();
        });
    }

    private void startThread(Runnable nettysLoop) {
        DaemonThreads.asDaemon(new FastThreadLocalThread(() -> runEventLoop(nettysLoop)), "io")
                .start();
    }

    private void runEventLoop(Runnable nettysLoop) {
        try {
            nettysLoop.run();
        } catch (Throwable e) {
            UnexpectedErrors.report(e);
        }
        if (stopping) {
            ended = true;
            runTasks(Integer.MAX_VALUE);
        } else {
            UnexpectedErrors.despiteFullHeap(replaceEventLoop);
        }
    }

    private void replaceEventLoop() {
        channels.forEach((channel, onLost) -> {
            channel.unsafe().closeForcibly();
            tasks.add(onLost);
        });
        channels.clear();
        startEventLoop();
    }

    private void announceTasks() {
        if (!tasksAnnounced.get() && tasksAnnounced.compareAndSet(false, true)) {
            try {
                eventLoop().execute(serveTasks);
            } catch (RejectedExecutionException ending) {
                // Its thread goes on to run the tasks, or to start a loop that will.
            }
        }
    }

    private void serveTasks() {
        if (runTasks(MOST_IN_A_TURN)) {
            tasksAnnounced.set(false);
            if (!tasks.isEmpty()) {
                announceTasks();
            }
        } else {
            afterSockets(serveTasks, 0);
        }
    }

    /** Says whether that was all of them. */
    private boolean runTasks(int most) {
        for (int i = 0; i < most; i++) {
            Runnable task = tasks.poll();
            if (task == null) {
                return true;
            }
            try {
                task.run();
            } catch (Throwable e) {
                UnexpectedErrors.report(e);
            }
        }
        return false;
    }

    private void setAlarm() {
        if (!timers.isEmpty() && (alarm == null || isAlarmTooLate())) {
            Future<?> earlier = alarm;
            alarmAt = timers.firstDueAt();
            alarm = afterSockets(timerIsDue, alarmAt - nanoTime());
            if (earlier != null) {
                earlier.cancel(false);
            }
        }
    }

    /** One that is due already must stay, or a loop that sets a timer in every turn would never serve any. */
    private boolean isAlarmTooLate() {
        return timers.firstDueAt() - alarmAt < 0 && alarmAt - nanoTime() > 0;
    }

    /** The sockets are read once more first, so that even after a long pause no time-out overtakes a timely reply. */
    private void timerIsDue() {
        alarmAt = nanoTime();
        alarm = afterSockets(serveTimers, 0);
    }

    private void serveTimers() {
        // A serial port's bytes arrive as tasks.
        runTasks(MOST_IN_A_TURN);
        long dueBy = alarmAt;
        int served = 0;
        while (served < MOST_IN_A_TURN && timers.runFirst(dueBy)) {
            served++;
        }
        alarm = null;
        setAlarm();
    }

    /** Netty looks at its sockets before it runs what one of its tasks has scheduled, even with no delay. */
    private Future<?> afterSockets(Runnable step, long delayNanos) {
        while (true) {
            try {
                return eventLoop().schedule(step, delayNanos, TimeUnit.NANOSECONDS);
            } catch (OutOfMemoryError e) {
                UnexpectedErrors.report(e);
            }
        }
    }
}
