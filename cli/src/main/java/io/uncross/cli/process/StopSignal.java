package io.uncross.cli.process;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Takes over SIGTERM and SIGINT. A shutdown hook would race with Chronicle's own, and could not exit with 0. */
public final class StopSignal {
    private final CompletableFuture<Boolean> received = new CompletableFuture<>();

    /** It reaches the JDK's signal API by reflection, since the compiler warns of any direct use. */
    public StopSignal() {
        Runnable receive = () -> received.complete(true);
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.lookup().bind(receive, "run", MethodType.methodType(void.class));
            Object handler =
                    MethodHandleProxies.asInterfaceInstance(handlerType, MethodHandles.dropArguments(run, 0, signal));
            for (String name : List.of("TERM", "INT")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JDK cannot handle signals", e);
        }
    }

    public boolean isReceived() {
        return received.isDone();
    }

    /** Runs the action when a signal comes, or at once if one has come since this was made. */
    public void thenRun(Runnable stop) {
        var unused = received.thenRun(stop);
    }
}
