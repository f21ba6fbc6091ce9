package dev.energymeters.spi.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.energymeters.spi.Table;
import dev.energymeters.spi.Variant;
import dev.energymeters.spi.internal.TagException;
import dev.energymeters.spi.internal.modbus.RegisterRange;
import dev.energymeters.spi.internal.registermap.Installation;
import dev.energymeters.spi.internal.registermap.RegisterField;
import dev.energymeters.spi.internal.registermap.RegisterMap;
import dev.energymeters.spi.internal.registermap.RegisterSnapshot;
import dev.energymeters.spi.internal.registermap.TransformerRatio;
import dev.energymeters.spi.internal.vocabulary.CounterKind;
import dev.energymeters.spi.internal.yaml.CatalogException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a line's keys make of literal registers. */
class CatalogValuesTest {
    private static final String HEAD = """
            version: 1
            family: acme
            functions: [3, 6]
            models: [{name: acme3, phases: 3, identify: {Code: 5..7}}]
            tags:
              - {name: Code, table: holding, address: 20, format: uint16}
              - table: holding
                tags:
            """;

    private static Catalog catalog(String lines, String more) {
        String text = HEAD + "      " + lines.replace(" + ", "\n      - ").replaceFirst("^", "- ") + "\n" + more;
        return Catalog.parse("acme.yaml", text.getBytes(StandardCharsets.UTF_8)).validate();
    }

    private static RegisterSnapshot snapshot(String words) {
        byte[] bytes = HexFormat.of().parseHex(words.replace(" ", ""));
        return field -> field.coding().decode(bytes, 2 * field.span().address());
    }

    /** The value of the tag on the last line, or its status. */
    private static String read(String lines, RegisterSnapshot snapshot) {
        String name = lines.replaceFirst(".*name: (\\w+).*", "$1");
        try {
            Object value = catalog(lines, "")
                    .map(Variant.of("acme3"))
                    .require(name)
                    .requireSource()
                    .read(snapshot);
            return value instanceof BigDecimal number
                    ? number.stripTrailingZeros().toPlainString()
                    : value.toString();
        } catch (TagException e) {
            return e.status().name();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: ActiveEnergy, address: 0, format: uint64, no-value: max}                        | FFFF FFFF FFFF FFFF | NOT_FOUND
            {name: PowerFactor, address: 0, format: int16, scale: 0.001, no-value: max}            | 7FFF                | NOT_FOUND
            {name: PowerFactor, address: 0, format: int16, scale: 0.001, no-value: max}            | FFFF                | -0.001
            {name: ActivePower, address: 0, format: int32, no-value: [min, -5]}                    | 8000 0000           | NOT_FOUND
            {name: ActiveEnergy, address: 0, format: int64, no-value: 0xFFC00000FFC00000}          | FFC0 0000 FFC0 0000 | NOT_FOUND
            {name: Voltage, address: 0, format: float32, no-value: nan}                            | FFC0 0000           | NOT_FOUND
            {name: Voltage, address: 0, format: float32-swapped, no-value: 0xFFC00000}             | 0000 FFC0           | NOT_FOUND
            {name: Voltage, address: 0, format: float32}                                           | FFC0 0000           | INVALID_DATA
            {name: Voltage, address: 0, format: int32-swapped, overflow: 0x7FFF0000..0x7FFFFFFF}   | 1234 7FFF           | INVALID_DATA
            {name: Voltage, address: 0, format: int32-swapped, overflow: 0x7FFF0000..0x7FFFFFFF}   | 7FFF 0000           | 32767
            {name: ActiveEnergy, address: 0, format: uint32, scale: 0.01}                          | FFFF FFFF           | INVALID_DATA
            {name: ActiveEnergy, address: 0, format: uint32, scale: 0.01}                          | FFFF FFFE           | 42949672.94
            {name: ActiveEnergy, address: 0, format: int32-swapped}                                | FFFF FFFF           | INVALID_DATA
            {name: Heat, address: 0, format: uint48, unit: Wh}                                     | FFFF FFFF FFFF      | INVALID_DATA
            {name: ActiveEnergyBalance, address: 0, format: int32}                                 | FFFF FFFF           | -1
            {name: ActiveEnergyBalance, address: 0, format: signbit32}                             | FFFF FFFF           | INVALID_DATA
            {name: ActivePower, address: 0, format: int32}                                         | FFFF FFFF           | -1
            {name: ActiveEnergyT1, address: 0, format: uint16} + {name: ActiveEnergyT2, address: 1, format: uint16} + {name: ActiveEnergy, sum: [ActiveEnergyT1, ActiveEnergyT2]} | 0005 FFFF | INVALID_DATA
            {name: Ten, address: 0, format: int16} + {name: ActiveEnergy, address: 1, format: uint16, exponent: Ten} | FFFF FFFF | INVALID_DATA
            {name: Ten, address: 0, format: int16} + {name: ActiveEnergy, address: 1, format: uint16, exponent: Ten} | FFFF 000F | 1.5
            {name: Ratio, address: 0, format: uint16} + {name: ActiveEnergy, address: 1, format: uint16, multiplier: Ratio} | 0028 0003 | 120
            {name: Ratio, address: 0, format: uint16} + {name: ActiveEnergy, address: 1, format: uint16, multiplier: Ratio} | 0000 0003 | INVALID_DATA
            {name: Ratio, address: 0, format: uint16} + {name: ActiveEnergy, address: 1, format: uint16, multiplier: Ratio} | FFFF 0003 | INVALID_DATA
            {name: Ct, address: 0, format: uint16} + {name: Ratio, address: 1, format: uint16, type: real, multiplier: Ct} + {name: ActiveEnergy, address: 2, format: uint16, multiplier: Ratio} | 000A 0004 0003 | 120
            {name: Ten, address: 0, format: int16} + {name: Ratio, address: 1, format: uint16, type: real, exponent: Ten} + {name: ActiveEnergy, address: 2, format: uint16, multiplier: Ratio} | 0001 0004 0003 | 120
            {name: Unset, address: 0, format: uint16, type: flag} + {name: Ratio, address: 1, format: uint16, invalid-if: Unset} + {name: ActiveEnergy, address: 2, format: uint16, multiplier: Ratio} | 0001 0004 0003 | INVALID_DATA
            {name: CurrentL1, address: 0, format: float32, absolute: true}                         | BFCF 5C29           | 1.62
            {name: ActivePower, address: 0, format: int16} + {name: PowerFactor, address: 1, format: int16, scale: 0.01, sign-from: ActivePower} | FFF0 0032 | -0.5
            {name: ActivePower, address: 0, format: int16} + {name: PowerFactor, address: 1, format: int16, scale: 0.01, sign-from: ActivePower} | 0010 FFCE | 0.5
            {name: PowerFactor, address: 0, format: folded-power-factor}                           | 3F99 999A           | 0.8
            {name: PowerFactor, address: 0, format: folded-power-factor}                           | BF99 999A           | -0.8
            {name: PowerFactor, address: 0, format: folded-power-factor}                           | BF00 0000           | -0.5
            {name: PowerFactor, address: 0, format: folded-power-factor}                           | 4040 0000           | INVALID_DATA
            {name: PowerAngle, address: 0, format: full-circle-angle}                              | 439E 568E           | -43.3238
            {name: PowerAngle, address: 0, format: full-circle-angle}                              | 4334 0000           | 180
            {name: PowerAngle, address: 0, format: full-circle-angle}                              | C220 0000           | -40
            {name: PowerAngle, address: 0, format: full-circle-angle}                              | 43B5 0000           | INVALID_DATA
            {name: Serial, address: 0, format: letters3}                                           | 0041 FF37 0000      | A7
            {name: Serial, address: 0, format: hex32}                                              | 0123 4A78           | 01234A78
            {name: Version, address: 0, format: letter-version}                                    | 5602 010C           | V2.1.12
            {name: ActiveEnergy, absent: It counts both ways.}                                     | 0000                | NOT_FOUND
            """)
    void registersMeanWhatTheLineSays(String lines, String words, String expected) {
        assertThat(read(lines, snapshot(words))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: ActiveEnergyExportL2T1, address: 0, format: uint16}                    | LIFETIME
            {name: PartialReactiveEnergy, address: 0, format: uint16}                     | RESETTABLE
            {name: ActiveEnergyBalance, address: 0, format: int16}                        | BALANCE
            {name: ActiveEnergyAbsolute, address: 0, format: int16, unit: kWh}            | LIFETIME
            {name: ActiveEnergyCombined, address: 0, format: int16, unit: kWh}            | BALANCE
            {name: Today, address: 0, format: uint16, unit: Wh}                           | UNKNOWN
            {name: PartialHeat, address: 0, format: uint16, unit: Wh}                     | RESETTABLE
            {name: Net, address: 0, format: int16, unit: kWh, counter: Balance}           | BALANCE
            {name: LoadBalance, address: 0, format: int16, unit: kWh, counter: lifetime}  | LIFETIME
            {name: ActiveEnergy, address: 0, format: int16, counter: {acme3: resettable}} | RESETTABLE
            {name: ActiveEnergy, address: 0, format: uint16, access: w}                   |
            {name: ActiveEnergy, address: 0, format: uint16, access: rw}                  | RESETTABLE
            {name: PulseWeight, address: 0, format: uint16, unit: Wh, access: rw}         |
            {name: ActiveEnergyExport, address: 0, format: uint16} + {name: ActiveEnergy, address: 1, format: uint16} + {name: Net, unit: kWh, sum: [-ActiveEnergyExport, ActiveEnergy]} | BALANCE
            {name: ActivePower, address: 0, format: int16}                                |
            {name: PulseWeight, address: 0, format: int16, unit: A}                       |
            {name: ActiveEnergyT1, address: 0, format: int16, counter: resettable} + {name: ActiveEnergyT2, address: 1, format: int16} + {name: ActiveEnergy, sum: [ActiveEnergyT1, ActiveEnergyT2]} | RESETTABLE
            """)
    void aCounterHasTheKindThatItsLineOrTheVocabularyGives(String lines, CounterKind kind) {
        String name = lines.replaceFirst(".*name: (\\w+).*", "$1");

        assertThat(catalog(lines, "").map(Variant.of("acme3")).require(name).counterKind())
                .isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: PartialActiveEnergy, address: 0, format: uint16, access: rw}                  | false | PartialActiveEnergy       | 120
            {name: PartialActiveEnergy, address: 0, format: uint16, access: rw}                  | true  | PartialActiveEnergyExport | 120
            {name: Trip, address: 0, format: uint16, unit: kWh, access: rw, counter: resettable} | false | Trip                      | 120
            {name: PulseWeight, address: 0, format: uint16, unit: Wh, access: rw}                | true  | PulseWeight               | 3
            {name: CosPhiL1, address: 0, format: int16, scale: 0.1}                              | true  | CosPhiL1                  | -0.3
            {name: CosPhiMax, address: 0, format: int16, scale: 0.1}                             | true  | CosPhiMax                 |
            """)
    void whatIsMeasuredIsThatOfTheCircuit(String line, boolean reversed, String name, BigDecimal expected) {
        var circuit = new Installation(TransformerRatio.parse("40").orElseThrow(), TransformerRatio.NONE, reversed);
        RegisterMap map = catalog(line, "").map(Variant.of("acme3")).in(circuit);

        assertThat(map.find(name).map(tag -> tag.requireSource().readNumber(snapshot("0003"))))
                .isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void allOnesAreDeliveredWhenPlausibilityIsOff() {
        var unchecked = new RegisterSnapshot() {
            @Override
            public Object read(RegisterField field) {
                return snapshot("FFFF FFFF").read(field);
            }

            @Override
            public void rejectImplausible(String reason) {}
        };

        assertThat(read("{name: ActiveEnergy, address: 0, format: uint32, scale: 0.01}", unchecked))
                .isEqualTo("42949672.95");
    }

    @Test
    void aRegisterThatIsReadAloneMayOverlayAValue() {
        RegisterMap map = catalog(
                        "{name: Voltage, address: 19, format: uint32}",
                        "read-rules: [{table: holding, from: 20, to: 21, read: alone}]")
                .map(Variant.of("acme3"));

        assertThat(map.readRules().standsAlone(new RegisterRange(Table.HOLDING, 20, 1)))
                .isTrue();
        assertThat(map.readRules().allows(new RegisterRange(Table.HOLDING, 19, 2)))
                .isTrue();
        assertThat(map.readRules().allows(new RegisterRange(Table.HOLDING, 21, 2)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {name: A, address: 0, format: int16, overflow: 0x7FFFFFFF}  | ""                                                                   | does not suit
            {name: A, address: 0, format: float32, no-value: max}       | ""                                                                   | need an integer format
            {name: Voltage, address: 0, format: int16, sign-from: Code} | ""                                                                   | no readable real tag
            {name: A, address: 0, format: float32, multiplier: A}       | ""                                                                   | leads in a circle
            {name: A, address: 0, format: uint32}                       | read-rules: {table: holding, from: 1, to: 4, read: whole}            | no way to read
            {name: A, address: 0, format: uint16}                       | read-rules: {table: holding, from: 1, read: pair}                    | Did you mean pairs?
            {name: A, address: 0, format: uint16}                       | detection: {code: A}                                                 | does not name A
            {name: A, address: 0, format: uint16}                       | detection: {code: Kode}                                              | 'code' must name a tag
            {name: A, address: 0, format: uint16}                       | detection: {code: Code, confirm: {A: 9..3}}                          | ends before it starts
            {name: A, address: 0, format: uint16}                       | detection: {code: Code, confirm: {B: 1}}                             | has no b
            {name: A, address: 0, format: uint16}                       | detection: {code: Code, refuse: {identify: {Code: {pattern: (}}, reason: x}} | no regular expression
            {name: A, address: 0, format: uint16}                       | detection: {code: Code, refuse: {identify: {A: 1}, if-named: acme4, reason: x}} | Did you mean acme3?
            {name: A, address: 0, format: uint16}                       | codings: {way: {tag: Cod, values: {one: 1, two: 2}}}                 | Did you mean Code?
            {name: A, address: 0, format: uint16}                       | lacks: {if: {Code: 5}, tags: *L2, reason: x}                         | starts with * needs quotes
            {name: A, address: 0, format: uint16}                       | simulated: {A: high}                                                 | Expected a number
            """)
    void aMistakeIsNamed(String line, String more, String message) {
        assertThatThrownBy(() -> catalog(line, more))
                .isInstanceOf(CatalogException.class)
                .hasMessageContaining(message);
    }
}
