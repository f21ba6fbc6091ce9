package dev.energymeters.plc4x.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.energymeters.plc4x.internal.link.Wire;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
@ParameterizedClass
@MethodSource("socketKinds")
class NettyLoopTest {

    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private final SocketKind sockets;
    private final NettyLoop loop;

    NettyLoopTest(SocketKind sockets) {
        this.sockets = sockets;
        this.loop = NettyLoop.start(sockets);
    }

    static Stream<SocketKind> socketKinds() {
        return Stream.of(new SocketKind.JavaNio(), SocketKind.best()).distinct();
    }

    @AfterEach
    void stop() {
        loop.stop();
    }

    @Test
    void timersRunInTheirOrderAndNeverEarly() throws Exception {
        long delay = TimeUnit.MILLISECONDS.toNanos(20);
        long start = System.nanoTime();
        loop.execute(() -> {
            loop.schedule(-1, () -> events.add("first"));
            loop.schedule(0, () -> events.add("cancelled")).cancel();
            loop.schedule(0, () -> events.add("second"));
            loop.schedule(delay, () -> events.add(System.nanoTime() - start >= delay ? "third" : "early"));
        });

        assertThat(new String[] {events.take(), events.take(), events.take()})
                .containsExactly("first", "second", "third");
    }

    @Test
    void noTaskIsSleptThrough() throws Exception {
        for (int i = 0; i < 5000; i++) {
            loop.execute(() -> events.add("ran"));
            assertThat(events.take()).isEqualTo("ran");
        }
    }

    @Test
    void aTaskThatThrowsOrNeverEndsItsChainStopsNothingElse() throws Exception {
        loop.execute(() -> {
            loop.schedule(0, () -> events.add("timer"));
            repeatUntil(events);
            Thread.currentThread().interrupt();
            throw new AssertionError("on purpose");
        });

        assertThat(CompletableFuture.supplyAsync(() -> "alive", loop).get()).isEqualTo("alive");
        while (events.isEmpty()) {
            Thread.sleep(1);
        }
    }

    @Test
    void aTimerRunsAlthoughEveryTurnSetsAnother() throws Exception {
        loop.execute(() -> {
            loop.schedule(TimeUnit.MILLISECONDS.toNanos(20), () -> events.add("timer"));
            setTimersUntil(events);
        });

        while (events.isEmpty()) {
            Thread.sleep(1);
        }
        assertThat(events).containsExactly("timer");
    }

    @Test
    void epollIsUsedWhereItIsOnTheClassPath() {
        assumeTrue(OS.LINUX.isCurrentOs() && System.getProperty("os.arch").equals("amd64"));
        assertThat(SocketKind.best()).isEqualTo(new SocketKind.NativeEpoll());
    }

    @Test
    void aTimerThatThrowsRunsAgain() throws Exception {
        var runs = new AtomicInteger();
        loop.execute(() -> loop.schedule(0, () -> {
            if (runs.incrementAndGet() == 1) {
                throw new OutOfMemoryError("on purpose");
            }
            events.add("again");
        }));

        assertThat(events.take()).isEqualTo("again");
    }

    @Test
    void whatHasArrivedIsReadBeforeATimeOut() throws Exception {
        try (var server = listen()) {
            Wire wire = connect(server.getLocalPort()).get();
            try (Socket meter = server.accept()) {
                loop.execute(() -> loop.schedule(0, () -> {
                    loop.schedule(0, () -> {
                        events.add("time-out");
                        wire.close().thenRun(() -> events.add("free"));
                    });
                    // The loop is held up here, as by a pause of the JVM, while the reply arrives.
                    assertThatCode(() -> meter.getOutputStream().write(7)).doesNotThrowAnyException();
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
                }));

                assertThat(new String[] {events.take(), events.take(), events.take()})
                        .containsExactly("received 7", "time-out", "free");
                assertThat(meter.getInputStream().read()).isEqualTo(-1);
            }
        }
    }

    @Test
    void whenNettysLoopEndsItsSocketsAreClosedAndAllElseGoesOn() throws Exception {
        try (var server = listen()) {
            connect(server.getLocalPort()).get();
            try (Socket meter = server.accept()) {
                EventLoop first = loop.eventLoop();
                loop.execute(() -> {
                    loop.schedule(TimeUnit.MILLISECONDS.toNanos(300), () -> events.add("timer"));
                    first.shutdownGracefully(0, 0, TimeUnit.SECONDS);
                });

                assertThat(events.take()).startsWith("closed: ");
                assertThat(events.take()).isEqualTo("timer");
                assertThat(loop.eventLoop()).isNotSameAs(first);
                assertThatThrownBy(() -> meter.getInputStream().read()).hasMessageContaining("reset");
                assertThat(connect(server.getLocalPort()).get()).isNotNull();
            }
        }
    }

    @Test
    void aRefusalIsToldInPlainWords() throws Exception {
        int port;
        try (var server = listen()) {
            port = server.getLocalPort();
        }
        assertThatThrownBy(() -> connect(port).get())
                .hasMessageEndingWith(":" + port
                        + " refused the connection: nothing listens on that port, or it takes no more clients.");
    }

    @Test
    void datagramsGoBothWaysUntilNothingListens() throws Exception {
        Wire wire;
        try (var meter = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            wire = connect(sockets::newUdpChannel, meter.getLocalPort()).get();
            loop.execute(() -> wire.write(new byte[] {9}));
            var packet = new DatagramPacket(new byte[8], 8);
            meter.receive(packet);
            meter.send(packet);
            assertThat(events.take()).isEqualTo("received 9");
        }
        loop.execute(() -> wire.write(new byte[] {9}));
        assertThat(events.take()).endsWith("refused the datagram: nothing listens on that UDP port.");
    }

    @Test
    void aStoppedLoopFinishesItsTasksAndRejectsLaterOnes() throws Exception {
        NettyLoop stopped = NettyLoop.start(sockets);
        var thread = CompletableFuture.supplyAsync(Thread::currentThread, stopped);
        stopped.stop();
        thread.get().join();

        assertThatThrownBy(() -> stopped.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    }

    private static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    }

    private CompletableFuture<SocketWire> connect(int port) {
        return connect(sockets::newTcpChannel, port);
    }

    private CompletableFuture<SocketWire> connect(Supplier<Channel> newChannel, int port) {
        var listener = new Wire.Listener() {
            @Override
            public void received(ByteBuffer bytes) {
                events.add("received " + bytes.get());
            }

            @Override
            public void closed(String reason) {
                events.add("closed: " + reason);
            }
        };
        var peer = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        var address = new HostAddress("localhost", port);
        return CompletableFuture.supplyAsync(
                        () -> SocketWire.connect(
                                loop, newChannel, address, peer, TimeUnit.MINUTES.toNanos(1), listener),
                        loop)
                .thenCompose(connected -> connected);
    }

    private void setTimersUntil(BlockingQueue<String> filled) {
        if (filled.isEmpty()) {
            loop.schedule(TimeUnit.HOURS.toNanos(1), () -> {}).cancel();
            loop.execute(() -> setTimersUntil(filled));
        }
    }

    private void repeatUntil(BlockingQueue<String> filled) {
        if (filled.isEmpty()) {
            loop.execute(() -> repeatUntil(filled));
        }
    }
}
