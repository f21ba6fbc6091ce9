package dev.energymeters.cli.write;

import static dev.energymeters.cli.FakeTerminal.energymeters;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.energymeters.cli.FakeTerminal;
import dev.energymeters.cli.FakeTerminal.Result;
import dev.energymeters.cli.OnABus;
import dev.energymeters.simulator.RawDevice;
import dev.energymeters.simulator.Request;
import dev.energymeters.simulator.Simulator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteTest extends OnABus {

    @Test
    void writesASettingWithoutAsking() {
        assertThat(energymeters("write", url(4), "location=Hall=2")).isEqualTo(new Result(0, "Location  OK\n", ""));
        assertThat(bus.meter(4).get("Location")).isEqualTo("Hall=2");
    }

    @Test
    void aValueOutOfRangeFails() {
        Result result = energymeters("write", url(1), "NumberFormat=HEX");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.err()).contains("INTEGER");
        assertThat(writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ResetEnergy=ALL",
                "u28x:modbusaddress=9",
                "BaudRate{unit-id: 4}=9600",
                "NumberFormat{unit-id: 0}=FLOAT"
            })
    void refusesADestructiveWriteWhenNobodyCanBeAsked(String assignment) {
        Result result = FakeTerminal.piped()
                .typing("y")
                .run("write", url(1) + "&write-access=all", "NumberFormat=FLOAT", assignment);

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("--yes", "Nothing was written");
        assertThat(bus.requests()).isEmpty();
    }

    @Test
    void asksAndTakesOnlyYesForYes() {
        Result declined = FakeTerminal.interactive().typing("").run("write", url(1), "ModbusAddress=9");
        assertThat(declined.exit()).isEqualTo(1);
        assertThat(declined.err()).contains("ModbusAddress=9 to address 1", "[y/N]");
        assertThat(bus.requests()).isEmpty();

        assertThat(FakeTerminal.interactive()
                        .typing("Y")
                        .run("write", url(1), "ModbusAddress=9")
                        .exit())
                .isZero();
        assertThat(bus.meter(9).model()).isEqualTo("u289b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"write-access=settings", "Write-Access=NONE"})
    void neverOverridesTheAccessInTheUrl(String option) {
        Result result = energymeters("write", url(1) + "&" + option, "ResetEnergy=ALL", "--yes");

        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.out()).contains("ACCESS_DENIED");
        assertThat(writes()).isEmpty();
    }

    @Test
    void aBroadcastIsDestructiveWhateverItWrites() {
        assertThat(energymeters("write", url(0), "finder7m38:LcdBacklight=3").err())
                .contains("every meter", "--yes");
        assertThat(bus.requests()).isEmpty();

        Result agreed = energymeters("write", url(0), "finder7m38:LcdBacklight=3", "--yes");

        assertThat(agreed.exit()).as(agreed.err()).isZero();
        await().atMost(PATIENCE).until(() -> bus.meter(4).get("LcdBacklight").equals(3L));
    }

    @Test
    void checksEveryValueBeforeItAsks() {
        Result outOfRange = FakeTerminal.interactive().typing("y").run("write", url(1), "ModbusAddress=999");
        Result beside =
                FakeTerminal.interactive().typing("y").run("write", url(1), "ResetEnergy=ALL", "NumberFormat=HEX");

        assertThat(outOfRange.exit()).isEqualTo(2);
        assertThat(outOfRange.err())
                .contains("999", "247", "Nothing was written")
                .doesNotContain("[y/N]");
        assertThat(beside.err()).contains("INTEGER").doesNotContain("[y/N]");
        assertThat(bus.requests()).isEmpty();
    }

    @Test
    void asksTheMeterForItsModelWhereTheValueDependsOnIt() {
        Result tooFast = FakeTerminal.interactive().typing("y").run("write", url(1), "BaudRate=115200");
        Result taken = FakeTerminal.interactive().typing("n").run("write", url(4), "BaudRate=115200");

        assertThat(tooFast.err()).contains("38400", "Nothing was written").doesNotContain("[y/N]");
        assertThat(taken.err()).contains("BaudRate=115200 to address 4", "[y/N]");
        assertThat(writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Password", "ResetEnergy=ALL"})
    void ctrlCAtAPromptWritesNothing(String assignment) {
        Result result = FakeTerminal.interactive().typing(FakeTerminal.CTRL_C).run("write", url(1), assignment);

        assertThat(result.exit()).isEqualTo(130);
        assertThat(result.err()).endsWith("\nStopped. Nothing was written.\n");
        assertThat(bus.requests()).isEmpty();
    }

    @Test
    void theQuestionShowsAValueThatWasTypedUnseen() {
        Result result = FakeTerminal.interactive().typing("9", "n").run("write", url(1), "ModbusAddress");

        assertThat(result.err()).contains("Writing ModbusAddress=9 to address 1");
    }

    @Test
    void neverShowsAPassword() {
        List<Result> results = List.of(
                FakeTerminal.piped().typing("QXZV").run("write", url(4), "Level1Password", "--yes", "--trace"),
                FakeTerminal.interactive().typing("n").run("write", url(4), "Level1Password=QXZV"),
                energymeters("write", url(4), "Password=QXZV1"),
                energymeters("write", url(4), "Level1Password=QXZV1"),
                energymeters("write", url(4), "Pasword=QXZV"),
                energymeters("write", url(4), "Password:QXZV"));

        assertThat(results).extracting(Result::exit).containsExactly(0, 1, 1, 2, 2, 2);
        assertThat(results.toString()).doesNotContain("QXZV", "51 58");
    }

    private List<Request> writes() {
        return bus.requests().stream().filter(request -> request.function() > 4).toList();
    }

    @Test
    void anAddressThatAnswersIsRefusedAlsoWithYes() {
        Result write = FakeTerminal.energymeters("write", url(1), "ModbusAddress=3", "--yes");
        assertThat(write.exit()).isEqualTo(1);
        assertThat(write.err()).contains("Address 3 is in use", "Nothing was written");
        assertThat(bus.requests()).noneMatch(request -> request.function() == 6 || request.function() == 16);
    }

    @Test
    void anotherUnitIsNotMovedToTheAddressOfTheConnection() {
        Result write = FakeTerminal.energymeters("write", url(3), "ModbusAddress{unit-id: 1}=3", "--yes");

        assertThat(write.err()).contains("Address 3 is in use", "Nothing was written");
        assertThat(writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, now answers at address 7", "2, needs a restart"})
    void theMeterIsLookedForAtItsNewAddress(int unit, String outcome) throws IOException {
        // An SDM630's type code and 50 Hz. It confirms a write, and stays where it is.
        RawDevice stays = RawDevice.registers(
                (function, address) -> Map.of(0xFC02, 0x70, 0x46, 0x4248).getOrDefault(address, 0));
        try (Simulator gateway =
                Simulator.builder().meter(1, "em340").device(2, stays).start()) {
            Result write = FakeTerminal.energymeters("write", gateway.url(unit), "ModbusAddress=7", "--yes");
            assertThat(write.err()).contains(outcome);
            assertThat(write.exit()).isZero();
        }
    }
}
