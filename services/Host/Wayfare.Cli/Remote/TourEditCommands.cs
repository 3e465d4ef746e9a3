using System.CommandLine;
using Wayfare.Cli.CommandLine;
using Wayfare.Client;
using Wayfare.Contracts;
using Wayfare.Hosting;

namespace Wayfare.Cli.Remote;

/// <summary>Changes to tours, sights and cities on a running Wayfare.</summary>
internal static class TourEditCommands
{
    public static Command[] All() => [Replan(), ChangeSight(), Delete(), DeleteCity()];

    private static RemoteCommand Replan()
    {
        var id = new Argument<string>("tour");
        var file = new Argument<string>("CHANGE.json") { Description = "The body of POST /v1/tours/{id}/replan." };
        return new RemoteCommand("replan", "Edit a tour on the server.", "tours replan TOUR change.json")
        {
            id,
            file,
        }.Does(
            async (client, given, stop) =>
            {
                var change = RequestFile.ReadWithWarnings<TourChange>(given.GetRequiredValue(file));
                var accepted = await client.ReplanTourAsync(given.GetRequiredValue(id), change, cancellation: stop);
                return await RemoteCommand.WithProgressAsync(
                    "Planning",
                    client.WaitForTourAsync(accepted.Id, seconds: 30, stop)
                );
            },
            Views.Print
        );
    }

    private static RemoteCommand ChangeSight()
    {
        var city = new Argument<string>("city");
        var sight = new Argument<string>("sight");
        var file = new Option<string>("--change") { Description = "A JSON file with the fields to change." };
        var close = new Option<bool>("--close") { Description = "Close it until further notice." };
        var undo = new Option<bool>("--undo") { Description = "Take it back to what its file says." };
        return new RemoteCommand(
            "change-sight",
            "Change or close a sight on the server. Coming tours that visit it are replanned.",
            "tours change-sight munich residenz --close"
        )
        {
            city,
            sight,
            file,
            close,
            undo,
        }.Does(
            (client, given, stop) =>
            {
                var path = given.GetValue(file);
                bool[] chosen = [path is not null, given.GetValue(close), given.GetValue(undo)];
                Check.That(
                    chosen.Count(isChosen => isChosen) == 1,
                    "--change, --close and --undo",
                    "Give exactly one of them."
                );
                if (given.GetValue(undo))
                    return client.UndoSightChangeAsync(
                        given.GetRequiredValue(city),
                        given.GetRequiredValue(sight),
                        stop
                    );
                var change = path is null
                    ? new SightChange(Closed: true)
                    : RequestFile.ReadWithWarnings<SightChange>(path);
                return client.ChangeSightAsync(
                    given.GetRequiredValue(city),
                    given.GetRequiredValue(sight),
                    change,
                    stop
                );
            },
            (output, changed) =>
                output.WriteLine(
                    Views.Plain($"{changed.Name} is {(changed.Change is null ? "as its file says" : "changed")}.")
                )
        );
    }

    private static RemoteCommand Delete()
    {
        var id = new Argument<string>("tour");
        return new RemoteCommand(
            "delete",
            "Delete a tour on the server for good, with the traveller's data.",
            "tours delete TOUR"
        )
        {
            id,
        }.Does(
            (client, given, stop) => client.DeleteTourAsync(given.GetRequiredValue(id), stop),
            (output, tour) => output.WriteLine(Views.Plain($"Tour {tour.Id} is deleted."))
        );
    }

    private static RemoteCommand DeleteCity()
    {
        var id = new Argument<string>("city");
        var withTours = new Option<bool>("--with-tours") { Description = "Delete its tours too." };
        return new RemoteCommand(
            "delete-city",
            "Delete a city on the server for good.",
            "tours delete-city aachen --with-tours"
        )
        {
            id,
            withTours,
        }.Does(
            (client, given, stop) =>
                client.DeleteCityAsync(given.GetRequiredValue(id), given.GetValue(withTours), stop),
            (output, city) => output.WriteLine(Views.Plain($"{city.Id} is deleted."))
        );
    }
}
