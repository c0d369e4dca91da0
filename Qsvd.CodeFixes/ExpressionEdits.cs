using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Qsvd.CodeFixes;

internal static class ExpressionEdits
{
    public static bool BindsAsTightlyAsCast(this ExpressionSyntax expression) => expression
        is LiteralExpressionSyntax or SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax
        or ElementAccessExpressionSyntax or ParenthesizedExpressionSyntax or CastExpressionSyntax or CheckedExpressionSyntax
        or PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or ObjectCreationExpressionSyntax;

    public static ExpressionSyntax CastTo(this ExpressionSyntax expression, string type) =>
        ParseExpression(expression.BindsAsTightlyAsCast() ? $"({type}){expression}" : $"({type})({expression})")
            .WithTriviaFrom(expression);

    /// <summary>
    /// Whether a document has no more errors after an edit than before. A wider type can be of no use where it ends up.
    /// </summary>
    public static bool StillCompiles(this SemanticModel model, SyntaxNode old, SyntaxNode changed)
    {
        var tree = model.SyntaxTree;
        var edited = tree.WithRootAndOptions(tree.GetRoot().ReplaceNode(old, changed), tree.Options);
        return Errors(model.Compilation.ReplaceSyntaxTree(tree, edited).GetSemanticModel(edited)) <= Errors(model);

        static int Errors(SemanticModel model) =>
            model.GetDiagnostics().Count(error => error.DefaultSeverity == DiagnosticSeverity.Error);
    }
}
