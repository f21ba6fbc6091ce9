package dev.energymeters.outputs.internal.mqtt;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.server.ServerConnection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Publishes readings, and whether this program is running. */
final class MqttPublisher implements ServerConnection {

    private static final String ONLINE = "online";
    private static final String OFFLINE = "offline";

    private final BrokerSession session;
    private final MqttTopics topics;
    private final @Nullable HomeAssistantDiscovery discovery;
    private volatile boolean calledOffline;
    private volatile boolean broken;

    private MqttPublisher(BrokerSession session, MqttTopics topics, @Nullable HomeAssistantDiscovery discovery) {
        this.session = session;
        this.topics = topics;
        this.discovery = discovery;
    }

    static MqttPublisher on(BrokerSession session, MqttTopics topics, boolean homeAssistant)
            throws DeliveryException, InterruptedException {
        HomeAssistantDiscovery discovery = homeAssistant ? new HomeAssistantDiscovery(topics) : null;
        var publisher = new MqttPublisher(session, topics, discovery);
        try {
            publisher.sayOnline();
        } catch (DeliveryException | InterruptedException e) {
            publisher.close();
            throw e;
        }
        // The will of a run that lost power comes late, and another program may share the prefix.
        session.subscribe(topics.status(), status -> publisher.calledOffline = !status.equals(ONLINE));
        if (discovery != null) {
            session.subscribe(HomeAssistantDiscovery.STATUS_TOPIC, status -> discovery.startOver());
        }
        return publisher;
    }

    static MqttMessage offline(MqttTopics topics) {
        return new MqttMessage(topics.status(), OFFLINE, true);
    }

    @Override
    public Rejections write(List<LabelledReading> readings) throws DeliveryException, InterruptedException {
        if (calledOffline) {
            sayOnline();
        }
        if (discovery != null) {
            publishAll(readings.stream()
                    .map(discovery::announce)
                    .flatMap(Optional::stream)
                    .toList());
        }
        Map<Integer, String> rejected = publishReadings(readings);
        if (!rejected.isEmpty()) {
            requireSomeAccess();
        }
        return Rejections.sum(rejected.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(entry -> Rejections.of(readings.get(entry.getKey()), entry.getValue()))
                .toList());
    }

    @Override
    public List<String> remarks() {
        return session.remarks();
    }

    @Override
    public boolean isOpen() {
        return !broken && session.isConnected();
    }

    @Override
    public void close() {
        if (session.isConnected()) {
            session.leave(offline(topics))
                    .exceptionally(alreadyGone -> null)
                    .completeOnTimeout(null, 1, TimeUnit.SECONDS)
                    .join();
        }
    }

    private Map<Integer, String> publishReadings(List<LabelledReading> readings)
            throws DeliveryException, InterruptedException {
        // Home Assistant subscribes only after a discovery message and after each restart, and would miss a reading.
        boolean retained = discovery != null;
        try {
            return session.publish(readings.stream()
                    .map(each -> new MqttMessage(topics.of(each.reading()), each.toJson(), retained))
                    .toList());
        } catch (DeliveryException e) {
            broken = true;
            // Some brokers hang up after rejecting a message, and their answer is seen only if that is sent alone.
            throw readings.size() > 1 ? new DeliveryException(Fault.CONTENT, e.reason()) : e;
        }
    }

    /** If all our topics are denied by now, the readings are not to blame, and have to wait. */
    private void requireSomeAccess() throws DeliveryException, InterruptedException {
        try {
            sayOnline();
        } catch (DeliveryException e) {
            broken = true;
            if (e.fault() == Fault.SETUP) {
                throw e;
            }
        }
    }

    private void sayOnline() throws DeliveryException, InterruptedException {
        calledOffline = false;
        publishAll(List.of(new MqttMessage(topics.status(), ONLINE, true)));
    }

    /** For the messages without which the readings would be of no use. */
    private void publishAll(List<MqttMessage> messages) throws DeliveryException, InterruptedException {
        Map<Integer, String> rejected;
        try {
            rejected = messages.isEmpty() ? Map.of() : session.publish(messages);
        } catch (DeliveryException e) {
            if (e.fault() != Fault.CONTENT) {
                throw e;
            }
            rejected = Map.of(0, e.reason());
        }
        if (!rejected.isEmpty()) {
            int first = Collections.min(rejected.keySet());
            throw new DeliveryException(
                    Fault.SETUP, "Cannot publish to " + messages.get(first).topic() + ". " + rejected.get(first));
        }
    }
}
