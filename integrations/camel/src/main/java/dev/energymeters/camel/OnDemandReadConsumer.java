package dev.energymeters.camel;

import dev.energymeters.readings.internal.Reading;
import dev.energymeters.readings.internal.meterlist.MeterEntry;
import dev.energymeters.readings.internal.polling.LinkHandOver;
import dev.energymeters.readings.internal.polling.MeterPoller.Poll;
import dev.energymeters.readings.internal.polling.MeterReader;
import dev.energymeters.readings.internal.polling.MeterReaderFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.PollingConsumerSupport;
import org.jspecify.annotations.Nullable;

/** Reads a meter when {@code pollEnrich} asks. Camel's default would hand out old polls from a queue. */
final class OnDemandReadConsumer extends PollingConsumerSupport {

    private final MeterReaderFactory readers;
    private final MeterEntry meter;
    private volatile MeterReader reader;

    /** A read whose result nobody has taken. Guarded by this. */
    private @Nullable CompletableFuture<List<Reading>> unclaimed;

    OnDemandReadConsumer(Endpoint endpoint, MeterReaderFactory readers, MeterEntry meter) {
        super(endpoint);
        this.readers = readers;
        this.meter = meter;
        reader = readers.readerOf(meter);
    }

    /** A read ends within the driver's time-outs. */
    @Override
    public @Nullable Exchange receive() {
        return receive(Long.MAX_VALUE);
    }

    /** Gives the read that the call before began, if that has ended. Otherwise it begins one, and gives null. */
    @Override
    public synchronized @Nullable Exchange receiveNoWait() {
        if (unclaimed == null) {
            unclaimed = reader.read();
        }
        if (!unclaimed.isDone()) {
            return null;
        }
        List<Reading> readings = unclaimed.join();
        unclaimed = null;
        return exchangeOf(readings);
    }

    @Override
    public @Nullable Exchange receive(long timeoutMillis) {
        CompletableFuture<List<Reading>> read = withDiscontinuities(reader.read(), takeUnclaimed());
        try {
            return exchangeOf(read.get(timeoutMillis, TimeUnit.MILLISECONDS));
        } catch (TimeoutException e) {
            leave(read);
            return null;
        } catch (InterruptedException e) {
            leave(read);
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException e) {
            throw new RuntimeCamelException(e);
        }
    }

    @Override
    protected void doStop() {
        reader.close();
        // It connects only if the route starts again.
        reader = readers.readerOf(meter);
        synchronized (this) {
            unclaimed = null;
        }
        LinkHandOver.await();
    }

    private synchronized @Nullable CompletableFuture<List<Reading>> takeUnclaimed() {
        CompletableFuture<List<Reading>> taken = unclaimed;
        unclaimed = null;
        return taken;
    }

    /** Another caller may have left a read meanwhile. */
    private synchronized void leave(CompletableFuture<List<Reading>> read) {
        unclaimed = withDiscontinuities(read, unclaimed);
    }

    /** The values of an unclaimed read are old by now, but a discontinuity is told only once. */
    private static CompletableFuture<List<Reading>> withDiscontinuities(
            CompletableFuture<List<Reading>> read, @Nullable CompletableFuture<List<Reading>> unclaimed) {
        return unclaimed == null
                ? read
                : read.thenCombine(
                        unclaimed,
                        (fresh, old) -> Stream.concat(
                                        fresh.stream(), old.stream().filter(Reading::isDiscontinuity))
                                .toList());
    }

    private Exchange exchangeOf(List<Reading> readings) {
        return MeterEndpoint.fill(getEndpoint().createExchange(), new Poll(meter, readings));
    }
}
