using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Qsvd.CodeFixes;

/// <summary>QSVD102: divides every value that the method returns, and any declared bound, by ‖A‖max.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DivideByNormFix() : OracleFix("QSVD102")
{
    /// <summary>None: two sizes of one method would each divide it.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    private protected override (string, SyntaxNode, SyntaxNode)? Propose(SyntaxNode node, string? value, SemanticModel model)
    {
        if (value is null || node.FirstAncestorOrSelf<MethodDeclarationSyntax>() is not { } method
            || (method.Body is null && method.ExpressionBody is null))
        {
            return null;
        }

        var returned = model.GetTypeInfo(method.ReturnType).Type?.SpecialType;
        var real = value.Contains(".") || value.Contains("E") ? value : value + ".0";
        var bounds = method.AttributeLists.SelectMany(list => list.Attributes)
            .Select(attribute => attribute.Property("MaxNorm")?.Expression).OfType<ExpressionSyntax>().ToList();
        var changed = method.ReplaceNodes(ResultsOf(method).Concat(bounds), (old, _) =>
            Divide(old, returned == SpecialType.System_Single && !bounds.Contains(old) ? value + "f" : real));
        if (returned is SpecialType.System_Int32 or SpecialType.System_Int64)
        {
            changed = changed.WithReturnType(ParseTypeName("double").WithTriviaFrom(method.ReturnType));
        }

        return ($"Divide the formula by {value}", method, changed);
    }

    private static IEnumerable<ExpressionSyntax> ResultsOf(MethodDeclarationSyntax method) => method.ExpressionBody is { } arrow
        ? [arrow.Expression]
        : method.Body!.DescendantNodes(inner => inner is not (LocalFunctionStatementSyntax or AnonymousFunctionExpressionSyntax))
            .OfType<ReturnStatementSyntax>().Select(exit => exit.Expression).OfType<ExpressionSyntax>();

    private static ExpressionSyntax Divide(ExpressionSyntax expression, string divisor)
    {
        // These take their type from the method's, which a division would hide.
        if (expression is ImplicitObjectCreationExpressionSyntax creation)
        {
            return creation.ReplaceNodes(
                creation.ArgumentList.Arguments.Select(argument => argument.Expression), (old, _) => Divide(old, divisor));
        }

        if (expression is ThrowExpressionSyntax || expression.IsKind(SyntaxKind.DefaultLiteralExpression))
        {
            return expression;
        }

        var bare = expression.WithoutTrivia();
        var bindsTightly = bare.BindsAsTightlyAsCast()
            || bare.Kind() is SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression;
        return ParseExpression($"{(bindsTightly ? bare.ToString() : $"({bare})")} / {divisor}").WithTriviaFrom(expression);
    }
}
