package io.uncross.gateway.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.uncross.protocol.OutOfMemory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The JDK's HTTP server, giving short answers in plain text on threads of its own. */
public final class HttpEndpoint implements AutoCloseable {
    private static final int THREADS = 4;

    private final HttpServer server;
    private final ExecutorService threads;

    public record Reply(int status, String text) {}

    @FunctionalInterface
    public interface Responder {
        Reply answer(HttpExchange request) throws IOException;
    }

    /** Takes the port. Requests wait until {@link #start}. */
    public HttpEndpoint(InetSocketAddress listen, String threadName) throws IOException {
        // The JDK's server has no other way to set these.
        // Without them it waits for ever for half a request, and keeps any number of connections.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "256");
        server = HttpServer.create(listen, 0);
        threads = Executors.newFixedThreadPool(THREADS, task -> new Thread(task, threadName));
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public void start(Responder responder) {
        server.createContext("/", exchange -> {
            try (exchange) {
                send(exchange, responder.answer(exchange));
            } catch (OutOfMemoryError e) {
                OutOfMemory.exitIfCauseOf(e); // The server would swallow it.
                throw e;
            }
        });
        server.setExecutor(threads);
        server.start();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static void send(HttpExchange exchange, Reply reply) throws IOException {
        byte[] body = reply.text.getBytes(UTF_8);
        boolean headOnly = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", PrometheusTextFormatWriter.CONTENT_TYPE);
        exchange.sendResponseHeaders(reply.status, headOnly ? -1 : body.length);
        if (!headOnly) {
            exchange.getResponseBody().write(body);
        }
    }
}
