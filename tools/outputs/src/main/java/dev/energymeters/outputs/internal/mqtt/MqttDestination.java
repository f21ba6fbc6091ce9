package dev.energymeters.outputs.internal.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.exceptions.ConnectionFailedException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import dev.energymeters.outputs.internal.server.Credentials;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Destination;
import dev.energymeters.outputs.internal.server.ServerConnection;
import dev.energymeters.outputs.internal.server.ServerUrl;
import dev.energymeters.outputs.internal.server.TrustedAuthorities;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** An MQTT broker, and the prefix of our topics on it. */
public final class MqttDestination implements Destination {

    private static final String PASSWORD = "MQTT_PASSWORD";
    private static final int SECONDS_TO_CONNECT = 10;
    private static final int LONGEST_PREFIX = 1000;
    private static final Set<String> DENIALS =
            Set.of("BAD_USER_NAME_OR_PASSWORD", "NOT_AUTHORIZED", "BANNED", "BAD_AUTHENTICATION_METHOD");
    private static final String VERSION_REFUSED = "UNSUPPORTED_PROTOCOL_VERSION";
    private static final int MOST_HANG_UPS = 3;
    private static final ServerUrl.Syntax SYNTAX = new ServerUrl.Syntax(
            "--mqtt", Map.of("mqtt", 1883, "mqtts", 8883), "mqtt://user@127.0.0.1:1883/energymeters", PASSWORD);

    private final ServerUrl url;
    private final MqttTopics topics;
    private final Credentials credentials;
    private final TrustedAuthorities trust;
    private final boolean homeAssistant;

    /** Every broker takes 23 letters and digits. It stays the same, so that a new connection ends one that hangs. */
    private final String clientId = "energymeters"
            + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong(), 11);

    private volatile boolean speaksVersion5;

    public MqttDestination(String text, Credentials credentials, TrustedAuthorities trust, boolean homeAssistant) {
        this.url = ServerUrl.parse(text, SYNTAX);
        url.allowOnly(List.of(), SYNTAX);
        String prefix = url.name().isEmpty() ? "energymeters" : url.name();
        if (prefix.startsWith("$")
                || prefix.length() > LONGEST_PREFIX
                || prefix.codePoints().anyMatch(MqttTopics::isForbidden)) {
            throw SYNTAX.invalid("needs a prefix of at most 1,000 characters, without +, # and a leading $");
        }
        this.topics = new MqttTopics(prefix);
        this.credentials = credentials;
        this.trust = trust;
        this.homeAssistant = homeAssistant;
    }

    @Override
    public String kind() {
        return "mqtt";
    }

    @Override
    public String address() {
        return url.origin() + "/" + topics.prefix();
    }

    @Override
    public ServerConnection connect() throws DeliveryException, InterruptedException {
        var account = new BrokerSession.Account(
                Objects.requireNonNullElse(url.user(), ""),
                credentials.get(PASSWORD).orElse(""));
        try {
            return MqttPublisher.on(open(account), topics, homeAssistant);
        } catch (ExecutionException e) {
            Optional<String> answer = answerIn(e);
            if (answer.isEmpty()) {
                throw DeliveryException.ofNetwork(e);
            }
            String reason = "The broker answered " + answer.get() + ".";
            throw DENIALS.contains(answer.get())
                    ? new DeliveryException(Fault.SETUP, reason + " Check user@host in the URL, and " + PASSWORD + ".")
                    : new DeliveryException(Fault.OUTAGE, reason);
        }
    }

    private BrokerSession open(BrokerSession.Account account)
            throws ExecutionException, InterruptedException, DeliveryException {
        MqttMessage will = MqttPublisher.offline(topics);
        for (int hangUps = 0; hangUps < MOST_HANG_UPS; hangUps++) {
            Optional<BrokerSession> session = openUnlessHungUpOn(account, will);
            if (session.isPresent()) {
                return session.get();
            }
        }
        // Some old brokers refuse version 5 by hanging up. One that is only in trouble does that to 3.1.1 too, and once
        // it takes 3.1.1, its trouble may be over.
        Mqtt3Session.open(client(), account, will)
                .leave(will)
                .exceptionally(gone -> null)
                .get();
        Optional<BrokerSession> session = openUnlessHungUpOn(account, will);
        return session.isPresent() ? session.get() : Mqtt3Session.open(client(), account, will);
    }

    /** Asks for version 5. Empty if a broker that has never spoken it hangs up without an answer. */
    private Optional<BrokerSession> openUnlessHungUpOn(BrokerSession.Account account, MqttMessage will)
            throws ExecutionException, InterruptedException, DeliveryException {
        try {
            BrokerSession session = Mqtt5Session.open(this::client, account, will);
            speaksVersion5 = true;
            return Optional.of(session);
        } catch (ExecutionException e) {
            if (answerIn(e).filter(VERSION_REFUSED::equals).isPresent()) {
                return Optional.of(Mqtt3Session.open(client(), account, will));
            }
            if (speaksVersion5 || answerIn(e).isPresent() || e.getCause() instanceof ConnectionFailedException) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private MqttClientBuilder client() {
        var transport = MqttClient.builder()
                .identifier(clientId)
                .transportConfig()
                .serverHost(url.host().replaceAll("[\\[\\]]", ""))
                .serverPort(url.port())
                .socketConnectTimeout(SECONDS_TO_CONNECT, TimeUnit.SECONDS)
                .mqttConnectTimeout(SECONDS_TO_CONNECT, TimeUnit.SECONDS);
        if (url.scheme().equals("mqtts")) {
            transport = transport
                    .sslConfig()
                    .trustManagerFactory(trust.trustManagers())
                    .applySslConfig();
        }
        return transport.applyTransportConfig();
    }

    /** The code with which the broker turned the connection down. */
    private static Optional<String> answerIn(ExecutionException e) {
        if (e.getCause() instanceof Mqtt5ConnAckException refusal) {
            return Optional.of(refusal.getMqttMessage().getReasonCode().name());
        }
        if (e.getCause() instanceof Mqtt3ConnAckException refusal) {
            return Optional.of(refusal.getMqttMessage().getReturnCode().name());
        }
        return Optional.empty();
    }
}
