package dev.energymeters.cli.write;

import dev.energymeters.cli.command.CommandContext;
import dev.energymeters.cli.command.CommandContext.Connected;
import dev.energymeters.cli.diagnosis.LinkSymptoms;
import dev.energymeters.cli.terminal.CommandExit;
import dev.energymeters.plc4x.internal.options.ConnectionOption;
import dev.energymeters.plc4x.internal.options.ConnectionUrl;
import dev.energymeters.readings.internal.meterlist.TagLists;
import dev.energymeters.spi.internal.modbus.Framing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A write that changes how a meter is reached: its address, or the settings of its line. */
final class MeterMove {
    /** Each family's probe gets so long, and one more gets the connection's own time-out. */
    private static final int PROBE_TIMEOUT_MILLIS = 200;

    private static final int LONGEST_TIMEOUT_MILLIS = 2000;

    /** Some meters restart to take a new setting. */
    private static final int MOST_LOOKS = 3;

    private static final List<Integer> UNLIKELY_ADDRESSES = List.of(229, 173);

    private final CommandContext context;
    private final ConnectionUrl from;
    private final List<WriteReview> writes = new ArrayList<>();

    private MeterMove(CommandContext context, ConnectionUrl from) {
        this.context = context;
        this.from = from;
    }

    /** One for each meter that the writes would move. */
    static List<MeterMove> of(CommandContext context, ConnectionUrl target, List<WriteReview> writes) {
        var byUnit = new TreeMap<Integer, MeterMove>();
        for (WriteReview write : writes) {
            ConnectionUrl from = target.with(
                    ConnectionOption.UNIT_IDENTIFIER,
                    TagLists.unitIn(write.address()).orElse(target.unit()));
            if (!write.applyTo(from).toString().equals(from.toString())) {
                byUnit.computeIfAbsent(from.unit(), unit -> new MeterMove(context, from))
                        .writes
                        .add(write);
            }
        }
        return List.copyOf(byUnit.values());
    }

    /** Throws a {@link CommandExit} if two meters would share an address, which loses both. */
    static void requireFreeAddresses(List<MeterMove> moves) throws InterruptedException {
        var taken = new HashSet<Integer>();
        for (MeterMove move : moves) {
            int address = move.after(move.writes).unit();
            if (address != move.from.unit() && (!taken.add(address) || move.isInUse(address))) {
                throw new CommandExit(
                        CommandExit.FAILED,
                        "Address " + address
                                + " is in use, and two meters at one address are both lost. Nothing was written.");
            }
        }
    }

    /** Says where the meter is after the write. False if it is not found. */
    boolean follow(Predicate<WriteReview> wasTaken) throws InterruptedException {
        ConnectionUrl to = after(writes.stream().filter(wasTaken).toList());
        boolean keepsLine = to.line().equals(from.line());
        if (from.unit() == 0
                || writes.stream().noneMatch(wasTaken)
                || (to.unit() == from.unit() && keepsLine && from.line().direct())) {
            return true;
        }
        if (!from.line().direct() && writes.stream().filter(wasTaken).anyMatch(write -> !write.setsAddress())) {
            context.note("Give the gateway the new line settings too. "
                    + (answers(from)
                            ? "The meter still answers with the old ones, and may need a restart."
                            : "Until then the meter is not reached."));
            return true;
        }
        for (int look = 0; look < MOST_LOOKS; look++) {
            if (answers(to)) {
                context.note("The meter now answers " + describe(to) + ".");
                return true;
            }
        }
        boolean stayed = answers(from);
        context.note(
                stayed
                        ? "The meter still answers " + describe(from) + ". It needs a restart, and then answers "
                                + describe(to) + "."
                        : "The meter answers neither " + describe(to) + " nor " + describe(from)
                                + ". Restart it, and scan for it.");
        return stayed;
    }

    private ConnectionUrl after(List<WriteReview> taken) {
        ConnectionUrl url = from;
        for (WriteReview write : taken) {
            url = write.applyTo(url);
        }
        return url;
    }

    private boolean isInUse(int address) throws InterruptedException {
        // A meter with a network port of its own may answer at every address.
        boolean mayIgnoreAddress = from.line().framing() == Framing.TCP;
        return isHeard(address)
                && !(mayIgnoreAddress && isHeard(UNLIKELY_ADDRESSES.get(0)) && isHeard(UNLIKELY_ADDRESSES.get(1)));
    }

    /** Garbled replies count, as they come from two meters that share the address already. */
    private boolean isHeard(int address) throws InterruptedException {
        ConnectionUrl stranger = from.with(ConnectionOption.UNIT_IDENTIFIER, address)
                .without(ConnectionOption.MODEL)
                .without(ConnectionOption.SERIAL_NUMBER);
        try (Connected probe = context.connect(stranger.with(ConnectionOption.REQUEST_TIMEOUT, PROBE_TIMEOUT_MILLIS)
                .toString())) {
            return probe.answers() || LinkSymptoms.of(probe.plc(), "").badFrames() > 1 || answers(stranger);
        }
    }

    private boolean answers(ConnectionUrl meter) throws InterruptedException {
        int usual = meter.options()
                .integer(ConnectionOption.REQUEST_TIMEOUT, 1, Integer.MAX_VALUE)
                .orElseThrow();
        int timeout = meter.line().equals(from.line()) ? Math.min(usual, LONGEST_TIMEOUT_MILLIS) : PROBE_TIMEOUT_MILLIS;
        try (Connected probe = context.connect(
                meter.with(ConnectionOption.REQUEST_TIMEOUT, timeout).toString())) {
            return probe.answers();
        }
    }

    private static String describe(ConnectionUrl meter) {
        return "at address " + meter.unit() + (meter.line().direct() ? " with " + meter.line() : "");
    }
}
