package dev.energymeters.tests.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.plc4x.internal.request.TagResult;
import dev.energymeters.simulator.internal.LoadProfile;
import dev.energymeters.simulator.internal.MeterBlueprint;
import dev.energymeters.spi.Table;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A counter is judged by time. */
class CounterTest extends OnAVirtualBus {
    private static final String RESETS = "driver:CounterResets";

    private void startAt(String model, Object kwh, String options) {
        start(model);
        bus.connectLoad(LoadProfile.STEADY);
        meter = bus.connect(options);
        bus.meter.set(ENERGY, kwh);
        meter.value(ENERGY);
        bus.pass(5000);
    }

    @ParameterizedTest
    @CsvSource({"1001000, 1000", "1001000, 2600", "1010, 1000", "400, 1000", "999, 2600"})
    void aGlitchThatEndsWithinTheHoldIsNeverDelivered(int glitch, int millis) {
        startAt("sdm630", 1000, "");
        bus.meter.glitch(ENERGY, glitch, Duration.ofMillis(millis));
        TagResult result = meter.result(ENERGY);

        assertThat((BigDecimal) result.value()).isEqualByComparingTo("1000");
        assertThat(result.discontinuity()).isEmpty();
        assertThat(meter.read(ENERGY, RESETS)).containsExactly("1000", "0");
    }

    @ParameterizedTest
    @CsvSource({"90000, rose, 0", "400, fell, 1"})
    void aLeapThatStandsArrivesInTheSameRequestAndIsToldOnce(String leap, String verb, String resets) {
        startAt("sdm630", 1000, "");
        bus.meter.set(ENERGY, leap);
        long asked = bus.loop.epochMillis();
        TagResult result = meter.result(ENERGY);

        assertThat((BigDecimal) result.value()).isEqualByComparingTo(leap);
        assertThat(result.epochMillis() - asked).isBetween(3000L, 3200L);
        assertThat(result.discontinuity()).isEqualTo("ActiveEnergy " + verb + " from 1000 to " + leap + " kWh");
        assertThat(meter.result(ENERGY).discontinuity()).isEmpty();
        assertThat(meter.value(RESETS)).isEqualTo(resets);
    }

    @Test
    void whileARequestWaitsItsMeasurementsStandAndOtherRequestsAreServed() {
        startAt("sdm630", 1000, "");
        bus.meter.set(ENERGY, 400);
        bus.meter.set("ActivePower", 1400);
        CompletableFuture<TagResult[]> waiting = meter.start(meter.group(List.of(ENERGY, "ActivePower")));
        bus.pass(500);
        bus.meter.set("ActivePower", 5);

        assertThat(meter.value("ActivePower")).isEqualTo("5");
        assertThat(waiting).isNotDone();
        assertThat(bus.loop.finish(waiting))
                .extracting(result -> ((BigDecimal) result.value()).intValue())
                .containsExactly(400, 1400);
    }

    @Test
    void withALongerHoldTheTagIsInvalidUntilThenThoughTimeMakesTheRisePossible() {
        startAt("sdm630", 1000, "counter-hold=600000");
        bus.meter.set(ENERGY, 1010);
        long asked = bus.loop.epochMillis();
        assertThat(meter.error(ENERGY)).contains("as 1010 kWh, but it was 1000 kWh", "600 s");
        assertThat(bus.loop.epochMillis() - asked).isLessThan(500);
        bus.pass(590_000);
        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
        bus.pass(10_000);

        assertThat(meter.result(ENERGY).discontinuity()).contains("rose from 1000 to 1010 kWh");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.99})
    void aTotalUnderOneKwhMustStandForAMinuteWithoutAnOutageToo(double kwh) {
        startAt("u289b", 1000, "counter-hold=0");
        bus.meter.glitch(ENERGY, kwh, Duration.ofSeconds(55));
        for (int poll = 0; poll < 11; poll++) {
            assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
            bus.pass(5000);
        }

        assertThat(meter.read(ENERGY, RESETS)).containsExactly("1000", "0");
    }

    @Test
    void aZeroDoesNotStandWhileTheMeterIsAway() {
        startAt("u289b", 1000, "");
        bus.meter.set(ENERGY, 0);
        meter.value(ENERGY);
        outage();
        bus.pass(300_000);

        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
    }

    @ParameterizedTest
    @CsvSource({
        "sdm630, 123456.78, 123456.77",
        "sdm630, 9000001, 9000000",
        "finder7e23, 1000, 999.97",
        "u289b, 1000, 999.95"
    })
    void aSlipIsNoErrorNoResetAndCostsNothing(String model, String high, String low) {
        startAt(model, high, "");
        bus.asked.clear();
        for (int poll = 0; poll < 200; poll++) {
            bus.meter.set(ENERGY, poll % 3 == 0 ? low : high);
            TagResult result = meter.result(ENERGY);

            assertThat(result.value()).isEqualTo(bus.meter.get(ENERGY));
            assertThat(result.discontinuity()).isEmpty();
        }
        assertThat(bus.asked).hasSize(200);
        assertThat(meter.value(RESETS)).isEqualTo("0");
    }

    @Test
    void aGatewaysCacheMayBeSomeSecondsBehindALargeLoad() {
        startAt("pac3220", 1000, "");
        // 3.6 MW
        for (int kwh : new int[] {1005, 1010, 1015, 1011, 1025}) {
            bus.meter.set(ENERGY, kwh);
            TagResult result = meter.result(ENERGY);

            assertThat((BigDecimal) result.value()).isEqualByComparingTo(String.valueOf(kwh));
            assertThat(result.discontinuity()).isEmpty();
            bus.pass(5000);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "pro380, ActiveEnergyCombined, 1233.9",
        "iem3155, ActiveEnergyL1, 0",
        "otmetric-80a, PartialActiveEnergy, 0"
    })
    void aBalanceMayFallAndAResettableCounterStartAgain(String model, String tag, String later) {
        start(model);
        bus.meter.set(tag, 1234);
        meter.value(tag);
        bus.meter.set(tag, later);
        TagResult result = meter.result(tag);

        assertThat((BigDecimal) result.value()).isEqualByComparingTo(later);
        assertThat(result.discontinuity()).isEmpty();
        assertThat(meter.value(RESETS)).isEqualTo("0");
    }

    @Test
    void anotherSerialNumberIsToldAtOnceToEachConnectionThatWasThere() {
        startAt("sdm630", 1000, "");
        VirtualBus.Connection other = bus.connect("");
        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "sdm630"), 2);
        bus.meter.set(ENERGY, 90_000);
        long asked = bus.loop.epochMillis();
        String swap = "the serial number changed from 26100001 to 26100002";

        assertThat(meter.result(ENERGY).discontinuity()).isEqualTo(swap + "; ActiveEnergy rose from 1000 to 90000 kWh");
        assertThat(bus.loop.epochMillis() - asked).isLessThan(1000);
        assertThat(other.result("driver:Online").discontinuity()).isEmpty();
        assertThat(other.result("VoltageL1").discontinuity()).isEqualTo(swap);
        assertThat(other.result("VoltageL1").discontinuity()).isEmpty();
        assertThat(bus.connect("").result(ENERGY).discontinuity()).isEmpty();
    }

    @Test
    void anotherRatioIsToldThoughNoCounterLeaps() {
        start("otmetric-6a");
        bus.meter.set("CtRatio", 20);
        meter.value(ENERGY);
        bus.meter.set("CtRatio", 40);
        bus.pass(61_000);

        assertThat(meter.result(ENERGY).discontinuity()).isEqualTo("the setting CtRatio changed from 20 to 40");
    }

    @Test
    void aSerialNumberThatIsBlankWhileTheMeterStartsIsNoSwap() {
        startAt("sdm630", 1000, "identity-max-age=0");
        bus.meter.glitch("SerialNumber", "0", Duration.ofSeconds(5));
        bus.meter.glitch(ENERGY, 0, Duration.ofSeconds(5));
        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
        bus.pass(6000);

        assertThat(meter.result(ENERGY).discontinuity()).isEmpty();
        assertThat(meter.value(ENERGY)).isEqualTo("1000");
    }

    @Test
    void zerosAfterAnOutageAreWithheldUntilTheTotalsReturn() {
        start("u289b");
        bus.meter.set(ENERGY, "187649.78");
        bus.meter.set("ActiveEnergyExport", 0);
        meter.read(ENERGY, "ActiveEnergyExport");
        outage();
        bus.meter.set(ENERGY, 0);
        for (int second = 0; second < 5; second++) {
            assertThat(meter.read(ENERGY, "ActiveEnergyExport")).containsExactly("INVALID_DATA", "0");
            bus.pass(1000);
        }
        bus.meter.set(ENERGY, "187649.78");

        assertThat(meter.read(ENERGY, "driver:CounterResets", "driver:Implausible"))
                .containsExactly("187649.78", "0", "5");
    }

    @ParameterizedTest
    @CsvSource({
        "sdm630, ActiveEnergyAbsolute, INVALID_DATA",
        "pro380, ActiveEnergyCombined, INVALID_DATA",
        "pro380, PartialActiveEnergyCombined, 0"
    })
    void aCounterOfAnotherNameIsATotalUnlessItIsPartial(String model, String tag, String afterOutage) {
        start(model);
        bus.meter.set(tag, 1234);
        meter.value(tag);
        outage();
        bus.meter.set(tag, 0);

        assertThat(meter.value(tag)).isEqualTo(afterOutage);
    }

    @Test
    void aCounterThatWasNeverReadIsDoubtedAfterOneLostReply() {
        start("u289b");
        meter.value("VoltageL1");
        bus.meter.set(ENERGY, 0);
        bus.failOnce(request -> true, 0);

        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
    }

    @Test
    void zerosThatStayForAMinuteAreBelievedThoughTheLinkKeepsReconnecting() {
        start("u289b");
        meter.value(ENERGY);
        bus.meter.set(ENERGY, 0);
        var values = new ArrayList<String>();
        for (int poll = 0; poll < 4; poll++) {
            bus.hangUp();
            values.add(meter.value(ENERGY));
            bus.pass(25_000);
        }

        assertThat(values).containsExactly("INVALID_DATA", "INVALID_DATA", "INVALID_DATA", "0");
        assertThat(meter.value("driver:CounterResets")).isEqualTo("1");
    }

    @Test
    void beforeAWithheldZeroIsBelievedTheMeterIsIdentifiedAgain() {
        start("otmetric-80a-1p", "set0");
        meter = bus.connect("identity-max-age=3600000");
        meter.value(ENERGY);
        outage();
        bus.meter.set(ENERGY, 0);
        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "otmetric-80a-1p", "set1"), 1);
        bus.meter.set(ENERGY, 9000);
        bus.pass(61_000);

        assertThat(meter.value(ENERGY)).isEqualTo("9000");
    }

    @Test
    void aProgramThatStartsDuringTheOutageDoubtsZerosToo() {
        start("u289b");
        bus.meter.set(ENERGY, 0);
        bus.tampering = (request, honest) -> null;
        meter.value(ENERGY);
        bus.tampering = (request, honest) -> honest.get();

        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
    }

    @Test
    void aNewMeterAndAResetArriveAtOnce() {
        start("u289b");
        bus.meter.set(ENERGY, 0);
        assertThat(meter.value(ENERGY)).isEqualTo("0");

        bus.meter.unpinAll();
        meter.value(ENERGY);
        outage();
        meter.write("ResetEnergy", "ALL");
        assertThat(meter.read(ENERGY, "driver:CounterResets")).containsExactly("0", "1");
    }

    @ParameterizedTest
    @CsvSource({"u289b,finder7m38", "otmetric-80a,otmetric-80a", "finder7m38,finder7m38", "finder7e23,finder7e23"})
    void aReplacementThatStartsAtZeroArrivesAtOnce(String old, String replacement) {
        start(old);
        meter.value(ENERGY);
        outage();
        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, replacement), 2);
        bus.meter.set(ENERGY, 0);

        assertThat(meter.read(ENERGY, "driver:CounterResets")).containsExactly("0", "1");
    }

    @Test
    void aCounterThatSaysSomethingElseEachTimeIsAnError() {
        start("u289b");
        bus.meter.set(ENERGY, 10);
        meter.value(ENERGY);
        var next = new AtomicInteger(10);
        bus.tampering = (request, honest) -> {
            bus.meter.set(ENERGY, next.addAndGet(1000));
            return honest.get();
        };

        assertThat(meter.value(ENERGY)).isEqualTo("INVALID_DATA");
    }

    @Test
    void allOnesInACounterIsAnErrorThatCostsNoRequestsAfterAMinute() {
        start("finder7e23");
        meter = bus.connect("identity-max-age=3600000");
        bus.meter.set("Voltage", 231);
        bus.meter.setRegisters(Table.HOLDING, 27, new int[] {0xFFFF, 0xFFFF});
        assertThat(meter.read(ENERGY, "Voltage")).containsExactly("INVALID_DATA", "231");

        bus.pass(61_000);
        bus.asked.clear();
        assertThat(meter.read(ENERGY, "Voltage", "driver:Implausible")).containsExactly("INVALID_DATA", "231", "2");
        assertThat(bus.asked).hasSize(1);
        assertThat(bus.connect("plausibility=off").value(ENERGY)).isEqualTo("42949672.95");
    }

    @Test
    void aSwapIsSeenAfterManyEqualRepliesThoughItsFirstProbeGetsAnException() {
        start("umg604");
        meter = bus.connect("model=umg604");
        bus.meter.set(ENERGY, 1000);
        for (int poll = 0; poll < 40; poll++) {
            meter.value(ENERGY);
        }
        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "umg604"), 2);
        bus.meter.set(ENERGY, 7);

        assertThat(meter.value(ENERGY)).isEqualTo("7");
    }
}
