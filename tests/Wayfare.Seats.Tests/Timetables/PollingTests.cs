using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Wayfare.Contracts;
using Wayfare.Seats.Tests.Service;
using Wayfare.Testing;

namespace Wayfare.Seats.Tests.Timetables;

[Collection(nameof(SeatsApp))]
public sealed class PollingTests(SeatsApp seats)
{
    private readonly Railway rail = new(seats);

    [Fact]
    public async Task A_polled_feed_is_applied_and_each_way_of_failing_is_shown_and_changes_nothing()
    {
        await rail.ImportAsync("t: A 12:00, B 13:00");
        await using var publisher = await StartPublisherAsync();
        var path = $"/v1/timetables/{rail.Id}/realtime";
        async Task<RealtimeFeedStatus> PollAsync(string resource, int timeoutSeconds = 30)
        {
            var feed = new RealtimeFeed($"{publisher.Urls.First()}/{resource}")
            {
                TimeoutSeconds = timeoutSeconds,
                Headers = new Dictionary<string, string> { ["X-Key"] = "secret" },
            };
            (await seats.Api.PutAsync(path, feed)).Expect(200);
            Reply status = null!;
            await Eventually.TrueAsync(
                async () =>
                {
                    status = await seats.Api.GetAsync(path);
                    return status.As<RealtimeFeedStatus>().PolledAt is not null;
                },
                () => $"{resource} was not polled"
            );
            Assert.DoesNotContain("secret", status.ToString(), StringComparison.Ordinal);
            return status.As<RealtimeFeedStatus>();
        }

        Assert.Null((await PollAsync("good")).Error);
        foreach (
            var (resource, error) in new[]
            {
                ("endless", "MiB"),
                ("page", "not a GTFS-Realtime"),
                ("moved", "Redirects"),
                ("frozen", "minutes old"),
                ("nothing", "404"),
            }
        )
            Assert.Contains(error, (await PollAsync(resource)).Error, StringComparison.Ordinal);

        Assert.Contains("within 1 s", (await PollAsync("silent", timeoutSeconds: 1)).Error, StringComparison.Ordinal);
        Assert.Equal("12:00-12:00 13:07-13:07", await rail.TimesAsync("t"));
        (await seats.Api.PutAsync(path, new RealtimeFeed("file:///feed.pb"))).Expect(400);
        (await seats.Api.SendAsync(HttpMethod.Delete, path)).Expect(200);
        (await seats.Api.GetAsync(path)).Expect(404);
    }

    private async Task<WebApplication> StartPublisherAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var publisher = builder.Build();
        publisher.Run(async http =>
        {
            var nowSeconds = seats.App.Clock.GetUtcNow().ToUnixTimeSeconds();
            switch (http.Request.Path.Value)
            {
                case "/good" when http.Request.Headers["X-Key"] == "secret":
                    await http.Response.Body.WriteAsync(
                        Protobuf.Feed(
                            nowSeconds,
                            isDifferential: false,
                            Protobuf.Entity("t", rail.Day, stops: [Protobuf.Late(2, 7)])
                        )
                    );
                    break;
                case "/frozen":
                    await http.Response.Body.WriteAsync(Protobuf.Feed(nowSeconds - 3600, isDifferential: false));
                    break;
                case "/endless":
                    for (var mebibyte = 0; mebibyte < 100 && !http.RequestAborted.IsCancellationRequested; mebibyte++)
                        await http.Response.Body.WriteAsync(new byte[1 << 20]);

                    break;
                case "/silent":
                    await http.Response.StartAsync();
                    await Task.Delay(TimeSpan.FromSeconds(30), http.RequestAborted);
                    break;
                case "/page":
                    await http.Response.WriteAsync("<html>Down for maintenance</html>");
                    break;
                case "/moved":
                    http.Response.Redirect("/good");
                    break;
                default:
                    http.Response.StatusCode = 404;
                    break;
            }
        });
        await publisher.StartAsync();
        return publisher;
    }
}
