using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Tests.Engine;

public sealed class AlignmentTests
{
    [Fact]
    public void It_pairs_as_many_calls_and_as_closely_as_brute_force()
    {
        var random = new Random(1);
        for (var round = 0; round < 2000; round++)
        {
            var first = random.GetItems([0, 1, 2], random.Next(6));
            var second = random.GetItems([0, 1, 2], random.Next(6));
            long? Apart(int i, int j) => first[i] == second[j] ? ((i * 7) + (j * 3) + round) % 5 : null;
            long Best(int i, int from) =>
                i == first.Length
                    ? 0
                    : Enumerable
                        .Range(from, second.Length - from)
                        .Select(j => 1000 - Apart(i, j) + Best(i + 1, j + 1) ?? 0)
                        .Append(Best(i + 1, from))
                        .Max();

            var pairs = Alignment
                .Of(first.Length, second.Length, Apart)
                .Index()
                .Where(pair => pair.Item != Alignment.None)
                .ToList();

            Assert.Equal(pairs.Select(pair => pair.Item).Distinct().Order(), pairs.Select(pair => pair.Item));
            Assert.Equal(Best(0, 0), pairs.Sum(pair => 1000 - Apart(pair.Index, pair.Item)!.Value));
        }
    }
}
