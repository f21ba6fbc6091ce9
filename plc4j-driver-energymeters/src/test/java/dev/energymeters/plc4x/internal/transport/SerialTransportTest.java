package dev.energymeters.plc4x.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@DisabledOnOs(OS.WINDOWS)
class SerialTransportTest {

    @Test
    void aBareNameIsOneOfDev() {
        assertThat(SerialTransport.parse("null").identity()).isEqualTo("serial:///dev/null");
    }

    @Test
    void aRelativeNameThatIsMissingIsNotLookedForInDev() {
        assertThat(SerialTransport.parse("./null").identity()).isEqualTo("serial://./null");
    }
}
