package dev.energymeters.plc4x.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.plc4x.internal.frame.ModbusFrame;
import dev.energymeters.spi.internal.modbus.Framing;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a link connects anew, and when it must not. */
class ReconnectorTest {

    @ParameterizedTest
    @EnumSource(Framing.class)
    void aConnectionThatRunsOneReplyBehindIsReplaced(Framing framing) {
        var gateway = new ScriptedGateway(framing);
        gateway.read(10, 2);
        var withheld = new ArrayDeque<ModbusFrame>();
        gateway.habit = reply -> {
            withheld.add(reply);
            while (withheld.size() > (gateway.connections == 1 ? 1 : 0)) {
                gateway.deliver(1, withheld.remove());
            }
        };

        for (int address = 20; address < 25; address++) {
            assertThat(gateway.read(address, address)).matches(address + "|No .*");
        }

        assertThat(gateway.connections).isEqualTo(2);
        assertThat(gateway.read(30, 2)).isEqualTo("30");
    }

    @ParameterizedTest
    @EnumSource(Framing.class)
    void aConnectionThatWasForgottenWhileIdleCostsNoRead(Framing framing) {
        var gateway = new ScriptedGateway(framing);
        gateway.read(10, 2);
        for (int poll = 1; poll <= 3; poll++) {
            gateway.loop.pass(300_000);
            gateway.lose();
            gateway.lose();

            assertThat(gateway.read(10, 2)).isEqualTo("10");
            assertThat(gateway.aborted).isEqualTo(poll);
        }
    }

    @Test
    void onceThatIsKnownEvenASingleTryGetsANewConnection() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.read(10, 2);
        gateway.loop.pass(300_000);
        gateway.lose();
        gateway.lose();
        gateway.read(10, 2);
        gateway.loop.pass(300_000);
        gateway.retries = 0;
        gateway.lose();

        assertThat(gateway.read(10, 2)).isEqualTo("10");
    }

    @Test
    void neitherOneLostReplyNorADeadMeterCostsTheConnection() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.read(10, 2);
        gateway.loop.pass(300_000);
        gateway.lose();
        assertThat(gateway.read(10, 2)).isEqualTo("10");

        gateway.habit = reply -> {
            if (reply.unit() == 2) {
                gateway.deliver(1, reply);
            }
        };
        for (int round = 0; round < 3; round++) {
            assertThat(gateway.read(10, 2)).startsWith("No answer");
            assertThat(gateway.read(2, 10, 2)).isEqualTo("10");
            gateway.loop.pass(300_000);
        }

        assertThat(gateway.connections).isOne();
    }

    @Test
    void aGatewayThatHangsUpIsAskedEverMoreSeldom() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.habit = reply -> gateway.hangUp(1);
        while (gateway.loop.epochMillis() < 5000) {
            assertThat(gateway.read(10, 2)).isEqualTo("The gateway hung up.");
            gateway.loop.pass(10);
        }
        assertThat(gateway.connections).isEqualTo(7);

        gateway.habit = reply -> gateway.deliver(1, reply);
        gateway.loop.pass(5000);
        assertThat(gateway.read(10, 2)).isEqualTo("10");
    }

    @Test
    void aServerThatClosesAfterEachReplyChangesTheEpochOnce() {
        var gateway = new ScriptedGateway(Framing.RTU);
        gateway.firstPoll = true;
        gateway.habit = reply -> {
            gateway.deliver(10, reply);
            gateway.hangUp(11);
        };
        IntStream.range(10, 20).forEach(at -> assertThat(gateway.read(at, 2)).isEqualTo(String.valueOf(at)));

        assertThat(gateway.link.epoch()).isOne();
        assertThat(gateway.write(1)).isInstanceOf(RequestOutcome.Response.class);
    }

    @Test
    void aCloseLongAfterTheOnlyReplyChangesTheEpochEachTime() {
        var gateway = new ScriptedGateway(Framing.TCP);
        for (int closes = 1; closes <= 3; closes++) {
            assertThat(gateway.read(10, 2)).isEqualTo("10");
            gateway.hangUp(5000);
            gateway.loop.pass(6000);

            assertThat(gateway.link.epoch()).isEqualTo(closes);
        }
    }

    @Test
    void aCloseThatDoesNotComeAgainIsNotWaitedForTwice() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.read(10, 2);
        gateway.hangUp(1);
        gateway.loop.pass(10);
        gateway.read(10, 2);
        // A firewall forgets the connection while the link waits for it to close.
        gateway.lose();
        gateway.lose();
        gateway.read(20, 3);
        long before = gateway.loop.epochMillis();

        assertThat(gateway.read(30, 4)).isEqualTo("30");
        assertThat(gateway.loop.epochMillis() - before).isEqualTo(ScriptedGateway.RESPONSE_MILLIS);
    }

    @Test
    void aWriteDoesNotGoOutOnAnotherConnection() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.read(10, 2);
        gateway.read(10, 2);
        int epoch = gateway.link.epoch();
        gateway.hangUp(0);
        gateway.loop.pass(1);

        var failure = (RequestOutcome.Failure) gateway.write(epoch);

        assertThat(failure.sent()).isFalse();
        assertThat(failure.reason()).contains("another meter may answer now");
        assertThat(gateway.requests).doesNotContain("write");
    }

    @ParameterizedTest
    @EnumSource(Framing.class)
    void anUnconfirmedWriteIsDroppedWithItsConnection(Framing framing) {
        var gateway = new ScriptedGateway(framing);
        gateway.read(10, 2);
        gateway.lose();

        assertThat(((RequestOutcome.Failure) gateway.write(0)).sent()).isTrue();
        assertThat(gateway.aborted).isOne();
        assertThat(gateway.requests).containsOnlyOnce("write");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConnectDoesNotJoinAnAbandonedAttempt(boolean abandonedOneSucceeds) {
        var gateway = new ScriptedGateway(Framing.TCP);
        var slow = new CompletableFuture<Wire>();
        gateway.opening = () -> gateway.connections == 1 ? slow : CompletableFuture.completedFuture(gateway);
        CompletableFuture<Void> abandoned = gateway.link.open();
        gateway.loop.pass(10);
        CompletableFuture<Void> portFree = gateway.link.close();

        CompletableFuture<Void> opened = gateway.link.open();
        CompletableFuture<RequestOutcome> read = gateway.send(1, 10, 2);
        gateway.loop.pass(10);
        assertThat(abandoned).isCompletedExceptionally();
        assertThat(gateway.connections).as("one at a time").isOne();
        if (abandonedOneSucceeds) {
            slow.complete(gateway);
        } else {
            slow.completeExceptionally(new IOException("refused"));
        }

        assertThat(gateway.loop.finish(read)).isInstanceOf(RequestOutcome.Response.class);
        assertThat(opened).isCompleted();
        assertThat(portFree).isCompleted();
        assertThat(gateway.closed).isEqualTo(abandonedOneSucceeds ? 1 : 0);
    }

    @Test
    void anAttemptThatNeverEndsIsGivenUpAndClosedIfItOpensAfterAll() {
        var gateway = new ScriptedGateway(Framing.TCP);
        var stuck = new CompletableFuture<Wire>();
        gateway.opening = () -> gateway.connections == 1 ? stuck : CompletableFuture.completedFuture(gateway);

        assertThat(gateway.read(10, 2)).isEqualTo("gateway did not open within 30 s.");
        gateway.loop.pass(100);
        assertThat(gateway.read(10, 2)).isEqualTo("10");
        stuck.complete(gateway);
        assertThat(gateway.closed).isOne();
        assertThat(gateway.link.isOpen()).isTrue();
    }

    @Test
    void aConnectionWithNothingUnderWayIsClosedInGoodOrder() {
        var gateway = new ScriptedGateway(Framing.TCP);
        gateway.read(10, 2);

        assertThat(gateway.link.close()).isDone();
        assertThat(gateway.aborted).isZero();
    }
}
