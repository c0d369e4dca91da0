using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Qsvd.CodeFixes;

/// <summary>QSVD105: casts the dividend to <c>double</c>, or to <c>float</c> where only that compiles.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class CastToRealFix() : OracleFix("QSVD105")
{
    private protected override (string, SyntaxNode, SyntaxNode)? Propose(SyntaxNode node, string? value, SemanticModel model)
    {
        foreach (var type in new[] { "double", "float" })
        {
            if (node is BinaryExpressionSyntax { Left: var dividend } && model.StillCompiles(dividend, dividend.CastTo(type)))
            {
                return ($"Cast to {type}", dividend, dividend.CastTo(type));
            }
        }

        return null;
    }
}
