package dev.energymeters.plc4x.internal.transport;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.energymeters.plc4x.internal.link.LineSettings;
import dev.energymeters.plc4x.internal.link.Medium;
import dev.energymeters.plc4x.internal.link.Wire;
import dev.energymeters.spi.internal.SafeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A serial port of this machine. */
public record SerialTransport(String port) implements Transport {

    /** Above any chain of symbolic links, which the system cuts off at about this length. */
    private static final int MOST_STABLE = 40;

    static SerialTransport parse(String address) {
        if (address.isEmpty()) {
            throw new IllegalArgumentException("The serial port is missing, as in energymeters:serial:///dev/ttyUSB0.");
        }
        // Two slashes where three belong, or three before a Windows name, can mean only one thing.
        return new SerialTransport(address.replaceFirst("^dev/", "/dev/").replaceFirst("(?i)^/(COM\\d+)$", "$1"));
    }

    @Override
    public Medium medium() {
        return Medium.SERIAL;
    }

    /** Follows symbolic links, whose target can change when an adapter is plugged in again. */
    @Override
    public String identity() {
        return "serial://" + device().map(Path::toString).orElse(isWindows() ? port.toUpperCase(Locale.ROOT) : port);
    }

    /** A name in {@code by-id} follows its adapter, and any other link was made to outlast what it points to. */
    @Override
    public int stability() {
        int links = 0;
        try {
            for (Path name = path(); links < MOST_STABLE && Files.isSymbolicLink(name); links++) {
                if (name.toString().contains("by-id/")) {
                    return MOST_STABLE;
                }
                name = name.resolveSibling(Files.readSymbolicLink(name));
            }
            return links;
        } catch (IOException | InvalidPathException e) {
            return links;
        }
    }

    @Override
    public CompletableFuture<Wire> open(NettyLoop loop, LineSettings line, Wire.Listener listener) {
        return SerialWire.open(loop, this, line, listener);
    }

    /** Blocks. Throws with a message for the user. */
    public SerialPort openPort(LineSettings line, int readTimeoutMillis) throws IOException {
        SerialLibrary.load();
        SerialPort opened = find();
        int parity =
                switch (line.parity()) {
                    case NONE -> SerialPort.NO_PARITY;
                    case EVEN -> SerialPort.EVEN_PARITY;
                    case ODD -> SerialPort.ODD_PARITY;
                };
        int stopBits = line.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT;
        opened.setComPortParameters(line.baudRate(), line.dataBits(), stopBits, parity);
        opened.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, readTimeoutMillis, 0);
        switch (line.options().rs485()) {
            // Unless it is told not to, the library switches the mode off.
            case KEEP -> opened.disableRs485ModeControl();
            case RTS_HIGH -> opened.setRs485ModeParameters(true, true, 0, 0);
            case RTS_LOW -> opened.setRs485ModeParameters(true, false, 0, 0);
            case OFF -> opened.setRs485ModeParameters(false, true, 0, 0);
        }
        if (!opened.openPort(0)) {
            int error = opened.getLastErrorCode();
            throw explain(OpenFailure.of(OperatingSystem.CURRENT, error, this::exists), line, error);
        }
        opened.flushIOBuffers();
        return opened;
    }

    @Override
    public String toString() {
        return SafeText.printable(port);
    }

    private SerialPort find() throws IOException {
        Optional<Path> device = device();
        // The library would guess at another device of a similar name.
        if (device.isEmpty() && !isWindows()) {
            throw missing();
        }
        try {
            return SerialPort.getCommPort(device.map(Path::toString).orElse(port));
        } catch (SerialPortInvalidPortException e) {
            throw missing();
        }
    }

    /** The device file, if the system has such files and this one exists. */
    private Optional<Path> device() {
        try {
            return isWindows() ? Optional.empty() : Optional.of(path().toRealPath());
        } catch (IOException | InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** A bare name such as ttyUSB0 is one of /dev, wherever the program runs. */
    private Path path() {
        return Path.of(port.startsWith(".") ? "" : "/dev").resolve(port).toAbsolutePath();
    }

    private boolean exists() {
        String name = port.substring(port.lastIndexOf('\\') + 1);
        return isWindows() ? installed().anyMatch(name::equalsIgnoreCase) : device().isPresent();
    }

    private IOException explain(OpenFailure failure, LineSettings line, int error) {
        return switch (failure) {
            case MISSING -> missing();
            case HELD_BY_OTHER_PROGRAM -> failure("is busy: another program has it open.");
            case HELD_BY_THIS_PROGRAM -> failure("is busy: another part of this program has it open.");
            case FORBIDDEN ->
                failure("is forbidden to this user: join its group, usually dialout or uucp, and log in again.");
            case UNSUITABLE ->
                failure("cannot be opened for " + line + ": it is no serial port, or lacks these settings (error "
                        + error + ").");
        };
    }

    private IOException missing() {
        String ports = installed().collect(Collectors.joining(", "));
        return failure("does not exist. "
                + (ports.isEmpty() ? "No serial ports were found." : "These do: " + SafeText.printable(ports) + "."));
    }

    private IOException failure(String what) {
        return new IOException("The serial port " + this + " " + what);
    }

    private static Stream<String> installed() {
        return Arrays.stream(SerialPort.getCommPorts())
                .map(port -> isWindows() ? port.getSystemPortName() : port.getSystemPortPath());
    }

    private static boolean isWindows() {
        return OperatingSystem.CURRENT == OperatingSystem.WINDOWS;
    }
}
