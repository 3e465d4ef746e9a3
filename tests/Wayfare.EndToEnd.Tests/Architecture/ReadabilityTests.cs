using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Wayfare.EndToEnd.Tests.Architecture;

/// <summary>One thought to a line: the rules that a formatter cannot keep.</summary>
public sealed class ReadabilityTests
{
    [Theory]
    [InlineData("services")]
    [InlineData("shared")]
    [InlineData("tests")]
    public void No_expression_does_two_things(string folder)
    {
        var faults =
            from file in SourceCode.FilesIn(folder)
            from node in SourceCode.Parse(file).GetRoot().DescendantNodes()
            where FaultIn(node) is not null
            select $"{SourceCode.PlaceOf(node)}: {FaultIn(node)}";

        Assert.Empty(faults);
    }

    [Theory]
    [InlineData("var (a, b) = (1, 2);", "a tuple assignment")]
    [InlineData("a = b ? 1 : c ? 2 : 3;", "a nested conditional")]
    [InlineData("if ((a = Next()) > 0) { }", "an assignment inside an expression")]
    [InlineData("if (Next() is var a && a > 0) { }", "a variable declared inside a test")]
    [InlineData("(a, b) = (b, a);", null)]
    [InlineData("var (a, b) = Pair();", null)]
    public void Each_rule_finds_its_own_fault(string statement, string? fault)
    {
        var found = SyntaxFactory.ParseStatement(statement).DescendantNodes().Select(FaultIn).OfType<string>();

        Assert.Equal(fault, found.SingleOrDefault());
    }

    private static string? FaultIn(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax assignment when IsTupleAssignment(assignment) => "a tuple assignment",
            AssignmentExpressionSyntax assignment when !StandsAlone(assignment) => "an assignment inside an expression",
            ConditionalExpressionSyntax when IsInsideConditional(node) => "a nested conditional",
            VarPatternSyntax { Parent: IsPatternExpressionSyntax or BinaryPatternSyntax or UnaryPatternSyntax } =>
                "a variable declared inside a test",
            _ => null,
        };

    private static bool IsTupleAssignment(AssignmentExpressionSyntax assignment)
    {
        if (assignment.Right is not TupleExpressionSyntax right)
            return false;

        if (assignment.Left is not TupleExpressionSyntax left)
            return assignment.Left is DeclarationExpressionSyntax;

        var isSwap =
            left.Arguments.Count == 2
            && left.Arguments[0].IsEquivalentTo(right.Arguments[1], topLevel: false)
            && left.Arguments[1].IsEquivalentTo(right.Arguments[0], topLevel: false);
        return !isSwap;
    }

    private static bool StandsAlone(AssignmentExpressionSyntax assignment) =>
        assignment.Parent
            is ExpressionStatementSyntax
                or InitializerExpressionSyntax
                or ForStatementSyntax
                or LambdaExpressionSyntax
                or ArrowExpressionClauseSyntax
                or ConditionalAccessExpressionSyntax;

    private static bool IsInsideConditional(SyntaxNode node) =>
        node.Ancestors()
            .TakeWhile(ancestor => ancestor is not (StatementSyntax or LambdaExpressionSyntax))
            .Any(ancestor => ancestor is ConditionalExpressionSyntax);
}
