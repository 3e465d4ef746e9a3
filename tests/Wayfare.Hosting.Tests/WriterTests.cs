using Wayfare.Testing;
using static Wayfare.Hosting.Tests.CounterApp;

namespace Wayfare.Hosting.Tests;

public sealed class WriterTests(CounterApp fixture) : IClassFixture<CounterApp>
{
    private readonly TestApp app = fixture.App;

    [Fact]
    public async Task Two_copies_decide_on_each_others_writes()
    {
        var counter = await NewCounterAsync(app);
        await using var copy = await app.StartCopyAsync();
        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 200)
                .Select(i => (i % 2 == 0 ? app : copy).Operator.PostAsync("/v1/add", new { counter, amount = 1 }))
        );
        Assert.Equal(Enumerable.Range(1, 200), replies.Select(reply => (int)reply.Expect(200).Json["total"]!).Order());
    }

    [Fact]
    public async Task A_request_repeated_at_once_takes_effect_once_and_gets_the_first_answer()
    {
        var counter = await NewCounterAsync(app);
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 30).Select(_ => app.Operator.PostAsync("/v1/add", new { counter, amount = 5 }, counter))
        );
        Assert.All(replies, reply => Assert.Equal("""200 {"total":5}""", reply.ToString()));
        (await app.Operator.PostAsync("/v1/add", new { counter, amount = 6 }, counter)).Expect(
            422,
            "idempotency-key-reused"
        );
        Assert.Equal(5, await TotalAsync(app, counter));
    }

    [Fact]
    public async Task A_refusal_is_repeated_too_and_keys_belong_to_their_caller()
    {
        var counter = Guid.NewGuid().ToString();
        (await app.Operator.PostAsync("/v1/add", new { counter, amount = 1 }, counter)).Expect(404);
        await NewCounterAsync(app, counter);
        (await app.Operator.PostAsync("/v1/add", new { counter, amount = 1 }, counter)).Expect(404);
        (
            await (await app.Operator.NewKeyAsync("seller")).PostAsync("/v1/add", new { counter, amount = 1 }, counter)
        ).Expect(200);
        Assert.Equal(1, await TotalAsync(app, counter));
    }

    [Fact]
    public async Task A_fault_in_one_request_fails_it_alone_and_leaves_nothing_of_it()
    {
        var counter = await NewCounterAsync(app);
        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 60)
                .Select(i =>
                    app.Operator.PostAsync("/v1/add", new { counter, amount = i == 30 ? CounterService.Poison : 1 })
                )
        );
        Assert.Equal(59, replies.Count(reply => reply.Status == 200));
        Assert.Equal(59, await TotalAsync(app, counter));
    }

    [Fact]
    public async Task A_timer_survives_a_restart_and_rings_once_it_is_due()
    {
        var counter = await NewCounterAsync(app);
        await app.Operator.PostAsync(
            "/v1/add",
            new
            {
                counter,
                amount = 1,
                againInSeconds = 3600,
            }
        );
        await app.RestartAsync();
        Assert.Equal(1, await TotalAsync(app, counter));
        app.Clock.Advance(TimeSpan.FromHours(1));
        await Eventually.TrueAsync(
            async () => await app.Installation.CountAsync("dispatch", "timers") == 0,
            () => "The timer never rang."
        );
        Assert.Equal(101, await TotalAsync(app, counter));
    }

    [Theory]
    [InlineData("""{"counter": "a", "amount": "many"}""", "amount: must be a whole number")]
    [InlineData("""{"amount": 1}""", "body: needs \"counter\"")]
    [InlineData("""{"counter": null, "amount": 1}""", "counter: must not be null")]
    [InlineData("""{"counter": "a\u0000", "amount": 1}""", "counter: must not contain")]
    [InlineData(
        """{"counter": "a", "amount": 1, "at": "2027-01-01T10:00:00"}""",
        "at: must be an instant with its offset"
    )]
    [InlineData("""{"counter": "a", "amount": 1, "as": "king"}""", "as: must be one of operator, seller, driver")]
    [InlineData("{\n\"counter\": \"a\",,", "body, line 2: is not valid JSON")]
    [InlineData("[]", "body: must be an object")]
    public async Task A_bad_body_is_refused_with_its_field_and_cause(string body, string detail) =>
        Assert.StartsWith(
            detail,
            (await app.Operator.PostAsync("/v1/add", System.Text.Encoding.UTF8.GetBytes(body)))
                .Expect(400, "invalid-request")
                .Text("detail"),
            StringComparison.Ordinal
        );
}
