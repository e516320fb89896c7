package io.uncross.gateway.metrics;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Serves {@code /metrics} and {@code /health} over HTTP, on threads of its own. */
public final class MetricsServer implements AutoCloseable {
    private static final int THREADS = 4;

    private final Supplier<NodeMetrics> metrics;
    private final BooleanSupplier healthy;
    private final HttpServer server;
    private final Address address;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, task -> new Thread(task, "uncross-metrics"));

    /** Throws an {@link UncrossException} if it cannot listen. */
    public MetricsServer(Address listen, Supplier<NodeMetrics> metrics, BooleanSupplier healthy) {
        this.metrics = metrics;
        this.healthy = healthy;
        // The JDK's server has no other way to set this, and would wait for ever for half a request.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        try {
            server = HttpServer.create(listen.socketAddress(), 0);
        } catch (IOException e) {
            throw UncrossException.failed("cannot serve metrics on " + listen, e);
        }
        address = listen.withPort(server.getAddress().getPort());
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    public Address address() {
        return address;
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            if (!exchange.getRequestMethod().matches("GET|HEAD")) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                reply(exchange, HTTP_BAD_METHOD, "use GET\n");
            } else if ("/metrics".equals(path)) {
                reply(exchange, HTTP_OK, metrics.get().toText());
            } else if ("/health".equals(path) || "/healthz".equals(path)) {
                boolean serving = healthy.getAsBoolean();
                reply(exchange, serving ? HTTP_OK : HTTP_UNAVAILABLE, serving ? "ok\n" : "not serving\n");
            } else {
                reply(exchange, HTTP_NOT_FOUND, "see /metrics and /health\n");
            }
        }
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(UTF_8);
        boolean headOnly = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", PrometheusTextFormatWriter.CONTENT_TYPE);
        exchange.sendResponseHeaders(status, headOnly ? -1 : body.length);
        if (!headOnly) {
            exchange.getResponseBody().write(body);
        }
    }
}
