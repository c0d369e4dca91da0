using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Qsvd.CodeFixes;

/// <summary>QSVD101: sets the balanced superposition.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class BalanceFix() : OracleFix("QSVD101")
{
    private const string Superposition = nameof(Superposition);

    private protected override (string, SyntaxNode, SyntaxNode)? Propose(SyntaxNode node, string? value, SemanticModel model)
    {
        var balanced = model.NameOf(Superposition, node) + ".Balanced";
        return node is AttributeSyntax attribute
            ? ($"Set {balanced}", node, attribute.WithProperty(Superposition, balanced))
            : null;
    }
}
