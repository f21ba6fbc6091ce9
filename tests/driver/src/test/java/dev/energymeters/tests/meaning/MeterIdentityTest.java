package dev.energymeters.tests.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.simulator.internal.MeterBlueprint;
import dev.energymeters.spi.Table;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that are well-formed, and come from another meter or coding than it seems. */
class MeterIdentityTest extends OnAVirtualBus {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void oneExceptionDoesNotDecideTheSignFormat(int exception) {
        start("otmetric-80a", "twos-complement");
        bus.meter.set("ActivePower", "-5465500.123");
        bus.failOnce(request -> request.covers(0x051D), exception);

        assertThat(meter.value("ActivePower")).isEqualTo("-5465500.123");
    }

    @ParameterizedTest
    @CsvSource({"INTEGER,FLOAT", "FLOAT,INTEGER"})
    void aNumberFormatThatWasSwitchedAtThePanelIsFollowedAtOnce(String from, String to) {
        for (String tag : List.of(ENERGY, "VoltageL1", "CurrentL1", "ActivePower", "Frequency", "PowerFactor")) {
            start("u289b", from);
            meter.value("Tariff");
            bus.meter.set("NumberFormat", to);

            assertThat(new BigDecimal(meter.value(tag))).as(tag).isEqualByComparingTo((BigDecimal) bus.meter.get(tag));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1234, false", "0, 12340000, true", "20000, 1234, true"})
    void aTagsFirstValueHasTheIdentityCheckedIfItIsHugeOrTheLastCheckIsOld(int pause, int kwh, boolean checked) {
        start("u289b");
        meter.value("VoltageL1");
        bus.meter.set(ENERGY, kwh);
        bus.pass(pause);
        for (boolean first : List.of(true, false)) {
            bus.asked.clear();

            assertThat(meter.value(ENERGY)).isEqualTo(String.valueOf(kwh));
            assertThat(bus.asked.stream().anyMatch(request -> request.covers(4117)))
                    .isEqualTo(first && checked);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aSwapBetweenTwoRequestsOfAPollGivesNoValueOfTheWrongRegisters(int requestsBefore) {
        // The SDM72's power is where an OTMetric has its serial number, which reads as 2931 W.
        start("sdm72");
        String[] tags = {ENERGY, "ActiveEnergyExport", "ActivePower"};
        bus.meter.set("ActivePower", 500);
        meter.read(tags);
        bus.asked.clear();
        bus.tampering = (request, honest) -> {
            if (bus.asked.size() == requestsBefore + 1) {
                bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "otmetric-80a"), 2);
                bus.meter.set("ActivePower", 500);
            }
            return honest.get();
        };

        assertThat(meter.read(tags).get(2)).isEqualTo("500");
    }

    @Test
    void whatIsReadAgainAfterAnExceptionIsVouchedForByTheIdentity() {
        start("otmetric-80a-1p");
        bus.meter.set("ActivePower", 500);
        meter.read(ENERGY, "ActivePower", "CurrentL1");
        bus.asked.clear();
        bus.failOnce(request -> true, 4);

        assertThat(meter.read(ENERGY, "ActivePower", "CurrentL1").get(1)).isEqualTo("500");
        assertThat(bus.asked.get(bus.asked.size() - 1).address()).isGreaterThanOrEqualTo(0x0500);
    }

    @Test
    void aNewCodingShowsAlthoughTheTotalWasFailingAlready() {
        start("otmetric-80a-1p", "set0");
        bus.meter.set("ActivePower", 500);
        meter.read(ENERGY, "ActivePower");
        int[] allOnes = {0xFFFF, 0xFFFF, 0xFFFF};
        bus.meter.setRegisters(Table.INPUT, 0x0109, allOnes);
        assertThat(meter.read(ENERGY, "ActivePower")).containsExactly("INVALID_DATA", "500");
        bus.pass(2000);

        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "otmetric-80a-1p", "set1"), 1);
        bus.meter.set("ActivePower", 500);
        bus.meter.setRegisters(Table.INPUT, 0x0109, allOnes);

        assertThat(meter.read(ENERGY, "ActivePower").get(1)).isEqualTo("500");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMeterThatFinishesStartingWhileItIsIdentifiedIsReadAsWhatItIs(boolean knownBefore) {
        for (int blankReplies = 1; blankReplies < 30; blankReplies++) {
            // The named model has its voltage where this one has the mean of three.
            start("otmetric-80a");
            bus.meter.set("VoltageL1", 220);
            meter = bus.connect("model=otmetric-40a-1p");
            if (knownBefore) {
                meter.value("VoltageL1");
                bus.hangUp();
            }
            bus.asked.clear();
            int blank = blankReplies;
            bus.tampering = (request, honest) -> bus.asked.size() <= blank ? request.zeros() : honest.get();

            assertThat(meter.value("VoltageL1")).as("after %d", blank).isIn("220", "NOT_FOUND");
        }
    }

    @Test
    void aCodingRegisterBesideThePollIsReadEveryTime() {
        start("u289b");
        bus.meter.set("ActiveEnergyL1T1", "187649.78");
        meter = bus.connect("plausibility=off");
        meter.value("ActiveEnergyL1T1");
        bus.asked.clear();
        meter.value("ActiveEnergyL1T1");
        assertThat(bus.asked).containsExactly(new VirtualBus.Asked(3, 4117, 6));

        bus.meter.set("NumberFormat", "FLOAT");
        assertThat(meter.value("ActiveEnergyL1T1")).isEqualTo("187649.78");
    }

    @Test
    void anIdentityMaxAgeOfZeroChecksWithEveryPoll() {
        start("u289b");
        bus.meter.set(ENERGY, "187649.78");
        meter = bus.connect("plausibility=off&identity-max-age=0");
        meter.value(ENERGY);
        bus.meter.set("NumberFormat", "FLOAT");

        assertThat(meter.value(ENERGY)).isEqualTo("187649.78");
    }

    @Test
    void aNamedMeterThatDoesNotSayWhatItIsMustMeasureSomethingBelievable() {
        start("u289b", "float");
        bus.meter.setRegisters(Table.HOLDING, 4100, new int[] {1});
        bus.meter.set("ActiveEnergy", 12.5);
        meter = bus.connect("model=u289b");
        assertThat(meter.value(ENERGY)).isEqualTo("12.5");

        // 226.85 V with its bytes reversed.
        bus.meter.setRegisters(Table.HOLDING, 4267, new int[] {0x9AD9, 0x6243});
        bus.hangUp();
        assertThat(meter.value(ENERGY)).isEqualTo("NOT_FOUND");
        assertThat(meter.error(ENERGY)).contains("VoltageL1", "mean something else");
    }

    @Test
    void aNamedMeterThatStopsSayingWhatItIsIsReadWhileItMeasuresTheMains() {
        start("em330");
        meter = bus.connect("model=em330&identity-max-age=0");
        meter.value("CurrentL1");
        bus.tampering = (request, honest) -> request.address() == 0x000B ? request.exception(2) : honest.get();
        bus.meter.set("CurrentL1", 5);

        assertThat(meter.value("CurrentL1")).isEqualTo("5");
    }

    @ParameterizedTest
    @CsvSource({"sdm120, replaced by sdm220 or sdm230", "em330, measures no mains"})
    void aNamedMeterThatIsSwappedForANamelessOneIsRefused(String model, String reason) {
        start(model);
        meter = bus.connect("identity-max-age=0&model=" + model);
        meter.value("CurrentL1");
        bus.attach(MeterBlueprint.of(VirtualBus.FAMILIES, "sdm230"), 2);

        assertThat(meter.error("CurrentL1")).contains("no longer says that it is " + model, reason);
    }

    @Test
    void aNamedDeviceThatAnswersOnlyZerosGivesNoReading() {
        start("u289b");
        bus.tampering = (request, honest) -> request.zeros();

        assertThat(bus.connect("model=u289b").value(ENERGY)).isEqualTo("NOT_FOUND");
    }

    @Test
    void zerosAreNoReadingThoughAnotherFamilysRegistersHoldSomething() {
        start("sdm230");
        bus.tampering = (request, honest) -> request.function() == 3 ? request.zeros() : honest.get();

        assertThat(bus.connect("model=iem3255").value(ENERGY)).isEqualTo("NOT_FOUND");
    }

    @Test
    void aNamedMeterThatHasCountedMayMeasureNothing() {
        start("abb-b23");
        bus.meter.set(ENERGY, 12.5);
        bus.tampering = (request, honest) -> request.address() == 0x5000 ? honest.get() : request.zeros();
        meter = bus.connect("model=abb-b23");
        assertThat(meter.value("VoltageL1")).isEqualTo("0");

        bus.asked.clear();
        assertThat(meter.value("VoltageL1")).isEqualTo("0");
        assertThat(bus.asked).hasSize(1);
    }

    @Test
    void aRestartBetweenTwoRequestsOfAPollGivesNoPowerOfZero() {
        start("u281b");
        meter.read(ENERGY, "ActivePower");
        bus.tampering = (request, honest) -> request.covers(4119) ? honest.get() : request.zeros();
        bus.failOnce(request -> request.covers(4151), 0);

        assertThat(meter.read(ENERGY, "ActivePower")).doesNotContain("0");
    }
}
