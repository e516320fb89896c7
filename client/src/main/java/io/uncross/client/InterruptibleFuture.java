package io.uncross.client;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** A future whose {@link #join} ends when its thread is interrupted. A call may wait for as long as no node answers. */
final class InterruptibleFuture<T> extends CompletableFuture<T> {
    /** Throws a {@link CompletionException} caused by an {@link InterruptedException}, and leaves the thread interrupted. */
    @Override
    public T join() {
        if (!isDone()) {
            try {
                get();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CompletionException(e);
            } catch (ExecutionException e) {
                return super.join(); // It throws the failure in the form that join promises.
            }
        }
        return super.join();
    }

    @Override
    public <U> CompletableFuture<U> newIncompleteFuture() {
        return new InterruptibleFuture<>();
    }
}
