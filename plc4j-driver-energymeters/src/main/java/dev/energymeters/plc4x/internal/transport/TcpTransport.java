package dev.energymeters.plc4x.internal.transport;

import dev.energymeters.plc4x.internal.link.LineSettings;
import dev.energymeters.plc4x.internal.link.Medium;
import dev.energymeters.plc4x.internal.link.Wire;
import dev.energymeters.spi.internal.SafeText;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A TCP connection to a meter or gateway. */
record TcpTransport(HostAddress address) implements Transport {

    @Override
    public Medium medium() {
        return Medium.STREAM;
    }

    @Override
    public String identity() {
        return "tcp://" + SafeText.lower(toString());
    }

    @Override
    public CompletableFuture<Wire> open(NettyLoop loop, LineSettings line, Wire.Listener listener) {
        return NameLookups.SYSTEM.resolve(address.host(), loop).thenCompose(hosts -> connect(loop, hosts, listener));
    }

    @Override
    public String toString() {
        return address.toString();
    }

    /** If all addresses fail, it says why the first did, as the later ones are often IPv6 without a route. */
    private CompletableFuture<Wire> connect(NettyLoop loop, List<InetAddress> hosts, Wire.Listener listener) {
        var peer = new InetSocketAddress(hosts.get(0), address.port());
        long timeoutNanos = SocketWire.CONNECT_TIMEOUT_NANOS / Math.min(2, hosts.size());
        CompletableFuture<Wire> attempt = SocketWire.connect(
                        loop, loop.sockets()::newTcpChannel, address, peer, timeoutNanos, listener)
                .thenApply(socket -> socket);
        return hosts.size() == 1
                ? attempt
                : attempt.exceptionallyCompose(first -> connect(loop, hosts.subList(1, hosts.size()), listener)
                        .exceptionallyCompose(later -> CompletableFuture.failedFuture(first)));
    }
}
