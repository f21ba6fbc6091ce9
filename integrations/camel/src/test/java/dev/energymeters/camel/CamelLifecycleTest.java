package dev.energymeters.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.junit.jupiter.api.Test;

class CamelLifecycleTest extends OnACamel {
    private final List<Long> timestamps = new CopyOnWriteArrayList<>();

    private void startRoute(Processor step) throws Exception {
        start(routes -> routes.from(meter(1) + "&tags=ActiveEnergy&interval=20ms")
                .routeId("meters")
                .process(exchange -> timestamps.add(exchange.getMessage().getMessageTimestamp()))
                .process(step));
    }

    private int pending() {
        return ((ScheduledReadConsumer) camel.getRoute("meters").getConsumer()).getPendingExchangesSize();
    }

    @Test
    void aStepThatLeavesTheInterruptFlagSetOrThrowsAnErrorEndsNothing() throws Exception {
        startRoute(exchange -> {
            Thread.currentThread().interrupt();
            if (timestamps.size() == 2) {
                throw new StackOverflowError();
            }
        });

        await().atMost(PATIENCE).until(() -> timestamps.size() > 5);
    }

    @Test
    void pollsWaitWhileTheRouteIsSuspendedAndKeepTheirTimes() throws Exception {
        startRoute(exchange -> {});
        camel.getRouteController().suspendRoute("meters");
        await().atMost(PATIENCE).until(() -> pending() >= 5);
        int before = timestamps.size();
        long resumedAt = System.currentTimeMillis();
        assertThat(camel.getRouteController().getRouteStatus("meters").isSuspended())
                .isTrue();
        camel.getRouteController().resumeRoute("meters");

        await().atMost(PATIENCE).until(() -> timestamps.size() >= before + 5);
        assertThat(timestamps.subList(before, before + 4)).isSorted().allMatch(time -> time > 0 && time <= resumedAt);
    }

    @Test
    void aGracefulStopDeliversThePollsThatWait() throws Exception {
        startRoute(exchange -> Thread.sleep(60));
        await().atMost(PATIENCE).until(() -> pending() >= 5);
        int taken = timestamps.size() + pending() - 1;
        camel.getRouteController().stopRoute("meters");

        assertThat(timestamps).hasSizeGreaterThanOrEqualTo(taken);
        awaitNoConnection();
    }

    @Test
    void theHealthCheckIsDownWhileNoMeterAnswers() throws Exception {
        startRoute(exchange -> {});
        HealthCheck health = ((HealthCheckAware) camel.getRoute("meters").getConsumer()).getHealthCheck();
        await().atMost(PATIENCE).until(() -> health.call().getState() == HealthCheck.State.UP);
        gateway.close();

        await().atMost(PATIENCE).until(() -> health.call().getState() == HealthCheck.State.DOWN);
        assertThat(health.call().getMessage()).get().asString().startsWith("No meter answers.");
    }

    @Test
    void aDiscontinuityOutlivesTheCallersThatGaveUpOnItsRead() throws Exception {
        camel.start();
        PollingConsumer meter = camel.getEndpoint(meter(3) + "&tags=ActiveEnergy&identity-max-age=0")
                .createPollingConsumer();
        meter.start();
        assertThat(isOk(readings(meter.receive()))).isTrue();
        gateway.meter(3).set("SerialNumber", "12345678");

        var exchanges = new CopyOnWriteArrayList<Exchange>();
        List<Thread> impatient = Stream.generate(() -> new Thread(() -> exchanges.add(meter.receive(1))))
                .limit(8)
                .toList();
        impatient.forEach(Thread::start);
        for (Thread caller : impatient) {
            caller.join();
        }
        exchanges.add(meter.receive());
        meter.stop();

        assertThat(exchanges.stream().filter(Objects::nonNull).flatMap(exchange -> readings(exchange).stream()))
                .filteredOn(reading -> reading.get("tag").equals("driver:Discontinuity"))
                .hasSize(1);
    }

    @Test
    void receiveNoWaitDoesNotWaitForASilentMeterAndGivesALaterCallTheRead() throws Exception {
        camel.start();
        PollingConsumer silent = camel.getEndpoint(meter(9)).createPollingConsumer();
        PollingConsumer live = camel.getEndpoint(meter(3)).createPollingConsumer();
        live.start();
        silent.start();

        assertThat(isOk(readings(await().atMost(PATIENCE).until(live::receiveNoWait, Objects::nonNull))))
                .isTrue();
        assertThat(silent.receiveNoWait()).isNull();
        silent.stop();
        live.stop();
    }
}
