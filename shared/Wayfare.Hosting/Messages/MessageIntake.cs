using System.Diagnostics;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>The broker's door to a service. It waits out outages, and moves what can never be handled to the error queue.</summary>
internal sealed class MessageIntake<TDb>(Store<TDb> store, ILogger<MessageIntake<TDb>> log)
    where TDb : DbContext
{
    private const int MaxStoredBodyBytes = RequestBody.MaxJsonBytes;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    public Consumer Consume(string queue, Func<Operation, Delivery, Task> handle) => new(
        Catalogue.Subscriptions.Single(subscription => subscription.Service == store.Service && subscription.Name == queue),
        async (delivery, cancellation) =>
        {
            using var activity = Telemetry.Start($"{store.Service} {delivery.Name}", ActivityKind.Consumer, delivery.TraceParent);
            var operation = new Operation(Caller.Broker)
            {
                // Without a message id, a repeat cannot be told from a second message; the random key covers our own retries.
                InboxKey = delivery.MessageId is null ? Guid.NewGuid() : Operation.Hash($"message\n{queue}\n{delivery.MessageId}", []),
                CorrelationId = delivery.CorrelationId,
                TraceParent = activity?.Id ?? delivery.TraceParent,
            };
            try
            {
                await PersistAsync(() => handle(operation, delivery), cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                await PersistAsync(() => StoreFailureAsync(queue, delivery, error), cancellation);
            }
        });

    /// <summary>Runs a command's use case, and publishes <see cref="CommandRejected"/> if it refuses.</summary>
    public async Task HandleCommandAsync<TCommand>(Operation operation, Delivery delivery, Func<Operation, TCommand, Task<Answer>> useCase)
    {
        operation = operation with { RequestHash = Operation.Hash("", delivery.Body) };
        Answer answer;
        BadInputException? unreadable = null;
        try
        {
            Check.That(delivery.Body.Length <= RequestBody.MaxJsonBytes, "message", $"is larger than {RequestBody.MaxJsonBytes >> 20} MiB.");
            if (RequestJson.Read<ActingFor>(delivery.Body, "message").Owner is { } owner)
            {
                Check.Id(owner, "owner");
                operation = operation with { Caller = new Caller(owner, Role.Seller) };
            }

            answer = await useCase(operation, RequestJson.Read<TCommand>(delivery.Body, "message"));
        }
        catch (BadInputException error)
        {
            answer = Problem.Invalid(error);
            unreadable = error.Cause.StartsWith(RequestJson.NotJson, StringComparison.Ordinal) ? error : null;
        }

        if (answer.Status is 429 or 503)
            throw new OverloadedException();
        if (answer.IsRefusal)
            await RejectAsync(operation, delivery, answer.Read<Problem>());

        // Its sender may have no way to read the rejection either, so an operator should see it.
        if (unreadable is not null)
            throw unreadable;
    }

    private Task<Answer> RejectAsync(Operation operation, Delivery delivery, Problem problem) =>
        store.WriteAsync(operation with { InboxKey = Operation.Hash($"rejection\n{operation.InboxKey}\n{operation.RequestHash}", []) }, work =>
        {
            work.Publish(new CommandRejected
            {
                Command = delivery.Name,
                MessageId = delivery.MessageId ?? "",
                CorrelationId = delivery.CorrelationId,
                Owner = operation.Caller.Owner,
                Code = problem.Code,
                Status = problem.Status,
                Detail = problem.Detail,
                OccurredAt = work.Now,
            });
            return Task.FromResult(Answer.Done);
        });

    private static async Task PersistAsync(Func<Task> step, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await step();
                return;
            }
            catch (Exception error) when (error is OverloadedException || DatabaseFault.IsOutage(error))
            {
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    private async Task StoreFailureAsync(string queue, Delivery delivery, Exception error)
    {
        log.LogWarning(error is BadInputException or JsonException ? null : error, "A {Name} message went to the error queue of {Service}: {Cause}", delivery.Name, store.Service, error.Message);
        var now = store.Clock.GetUtcNow();
        var body = delivery.Body.Length > MaxStoredBodyBytes ? delivery.Body[..MaxStoredBodyBytes] : delivery.Body;
        await using var db = Databases.Create(Databases.Options<PlatformDb>(store.Database));
        db.Add(new FailedMessage(
            RoutedId.New(store.Service, now), queue, delivery.Name, delivery.MessageId, delivery.CorrelationId, delivery.TraceParent, body, error.Message.Replace('\0', ' '), now));
        await db.SaveChangesAsync();
    }

    private sealed record ActingFor(string? Owner = null);
}
