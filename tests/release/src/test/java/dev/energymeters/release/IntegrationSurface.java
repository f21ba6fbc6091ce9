package dev.energymeters.release;

import static org.awaitility.Awaitility.await;

import dev.energymeters.simulator.Simulator;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.metrics.PluginMetrics;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.nifi.annotation.behavior.WritesAttributes;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.processor.Processor;
import org.apache.nifi.processor.VerifiableProcessor;

/** What flows and connector configurations name, found as NiFi and Kafka Connect find it. */
final class IntegrationSurface {

    private IntegrationSurface() {}

    static void addNifi(Offers offers) {
        for (Processor processor : ServiceLoader.load(Processor.class)) {
            String subject = "NiFi " + processor.getClass().getName();
            List<PropertyDescriptor> properties = processor.getPropertyDescriptors();
            properties.forEach(each -> offers.add(subject, "property", each.getName() + "=" + each.getDefaultValue()));
            offers.add(
                    subject,
                    "requires",
                    properties.stream()
                            .filter(each -> each.isRequired() && each.getDefaultValue() == null)
                            .map(PropertyDescriptor::getName)
                            .toList());
            if (processor instanceof VerifiableProcessor) {
                offers.add(subject, "is", "verifiable");
            }
            processor.getRelationships().forEach(each -> offers.add(subject, "relationship", each.getName()));
            Stream.of(processor.getClass().getAnnotation(WritesAttributes.class).value())
                    .forEach(each -> offers.add(subject, "attribute", each.attribute()));
        }
    }

    static void addKafka(Offers offers, Simulator simulator) throws ReflectiveOperationException {
        for (SourceConnector connector : ServiceLoader.load(SourceConnector.class)) {
            String subject = "Kafka " + connector.getClass().getName();
            Collection<ConfigDef.ConfigKey> keys =
                    connector.config().configKeys().values();
            keys.forEach(key -> offers.add(
                    subject, "setting " + key.type, key.name + (key.hasDefault() ? "=" + key.defaultValue : "")));
            offers.add(
                    subject,
                    "requires",
                    keys.stream()
                            .filter(key -> !key.hasDefault())
                            .map(key -> key.name)
                            .toList());
            SourceRecord record = firstRecord(connector, simulator, metric -> offers.add(subject, "metric", metric));
            offers.add(subject, "key", record.key());
            offers.add(subject, "schema", record.valueSchema().name());
            record.valueSchema()
                    .fields()
                    .forEach(field -> offers.add(
                            subject,
                            (field.schema().isOptional() ? "optional " : "")
                                    + field.schema().type(),
                            field.name()));
        }
    }

    private static SourceRecord firstRecord(SourceConnector connector, Simulator simulator, Consumer<Object> metrics)
            throws ReflectiveOperationException {
        connector.start(Map.of("topic", "readings", "meters", "name,connection,site\nMain," + simulator.url(1) + ",A"));
        var task = (SourceTask) connector.taskClass().getConstructor().newInstance();
        try {
            task.initialize(context(metrics));
            task.start(connector.taskConfigs(1).get(0));
            return await().atMost(Duration.ofMinutes(1))
                    .until(task::poll, records -> records != null && !records.isEmpty())
                    .get(0);
        } finally {
            task.stop();
            connector.stop();
        }
    }

    /** A worker that only notes the names of a task's metrics. */
    private static SourceTaskContext context(Consumer<Object> names) {
        PluginMetrics metrics = fake(PluginMetrics.class, (proxy, method, arguments) -> {
            if (!method.getName().equals("metricName")) {
                return null;
            }
            names.accept(arguments[0]);
            return new MetricName((String) arguments[0], "plugins", "", Map.of());
        });
        return fake(
                SourceTaskContext.class,
                (proxy, method, arguments) -> method.getReturnType() == PluginMetrics.class ? metrics : null);
    }

    private static <T> T fake(Class<T> type, InvocationHandler calls) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, calls));
    }
}
