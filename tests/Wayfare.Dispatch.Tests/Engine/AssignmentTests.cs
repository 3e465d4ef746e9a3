using Wayfare.Dispatch.Engine.Matching;

namespace Wayfare.Dispatch.Tests.Engine;

public sealed class AssignmentTests
{
    [Fact]
    public void The_dense_matching_and_each_columns_worth_agree_with_brute_force()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var rows = random.Next(1, 6);
            var spare = random.Next(2, 6);
            double[][] costs = [.. Enumerable.Range(0, rows).Select(row => RandomRow(random, spare + row, 20))];
            var matching = new DenseAssignment(spare + rows);
            Array.ForEach(costs, matching.AddRow);

            var least = Least(costs, leaveCosts: null, 0, 0);
            Assert.Equal(least, costs.Select((row, index) => row[matching.ColumnOf(index)]).Sum());
            Assert.Equal(
                Enumerable
                    .Range(0, spare + rows)
                    .Select(column => Least(costs, leaveCosts: null, 0, 1 << column) - least),
                matching.LossesWithoutEachColumn()
            );
        }
    }

    [Fact]
    public void The_sparse_matching_agrees_with_brute_force()
    {
        var random = new Random(2);
        for (var round = 0; round < 1_000; round++)
        {
            var columns = random.Next(6);
            double[][] costs = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => RandomRow(random, columns, 20))];
            var leaveCosts = RandomRow(random, costs.Length, 30);
            Assert.Equal(Least(costs, leaveCosts, 0, 0), SparseTotal(costs, leaveCosts, columns));
        }
    }

    [Fact]
    public void The_sparse_matching_stays_exact_when_every_row_wants_the_same_columns()
    {
        var random = new Random(3);
        for (var round = 0; round < 20; round++)
        {
            double[][] costs =
            [
                .. Enumerable
                    .Range(0, 80)
                    .Select(_ => RandomRow(random, 120, 50).Select((cost, column) => cost + (10 * column)).ToArray()),
            ];
            var dense = new DenseAssignment(120);
            Array.ForEach(costs, dense.AddRow);
            Assert.Equal(
                costs.Select((row, index) => row[dense.ColumnOf(index)]).Sum(),
                SparseTotal(costs, [.. costs.Select(_ => 1e6)], 120)
            );
        }
    }

    private static double SparseTotal(double[][] costs, double[] leaveCosts, int columns)
    {
        var matching = new SparseAssignment(columns, leaveCosts, (row, count, _) =>
        {
            Edge[] edges =
            [
                .. costs[row].Select((cost, column) => new Edge(column, cost)).OrderBy(edge => edge.Cost).Take(count),
            ];
            return new(edges, edges.Length == columns ? double.PositiveInfinity : edges[^1].Cost);
        });
        Assert.Distinct(Enumerable.Range(0, costs.Length).Select(matching.ColumnOf).Where(column => column >= 0));
        return costs
            .Select((row, index) => matching.ColumnOf(index) >= 0 ? row[matching.ColumnOf(index)] : leaveCosts[index])
            .Sum();
    }

    private static double[] RandomRow(Random random, int length, int below) =>
        [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(below))];

    private static double Least(double[][] costs, double[]? leaveCosts, int row, int used)
    {
        if (row == costs.Length)
            return 0;

        return Enumerable
            .Range(0, costs[row].Length)
            .Where(column => (used >> column & 1) == 0)
            .Select(column => costs[row][column] + Least(costs, leaveCosts, row + 1, used | (1 << column)))
            .Append(
                leaveCosts is null ? double.PositiveInfinity : leaveCosts[row] + Least(costs, leaveCosts, row + 1, used)
            )
            .Min();
    }
}
