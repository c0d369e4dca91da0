using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Qsvd.CodeFixes;

internal static class AttributeEdits
{
    public static AttributeArgumentSyntax? Property(this AttributeSyntax attribute, string name) =>
        attribute.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name);

    public static AttributeSyntax WithProperty(this AttributeSyntax attribute, string name, string value) =>
        attribute.Property(name) is { Expression: var old }
            ? attribute.ReplaceNode(old, ParseExpression(value).WithTriviaFrom(old))
            : attribute.WithArgument(
                attribute.ArgumentList!.Arguments.Count, ParseAttributeArgumentList($"({name} = {value})")!.Arguments[0]);

    /// <summary>Inserts an argument after the first, with a comma and a space before it.</summary>
    public static AttributeSyntax WithArgument(this AttributeSyntax attribute, int position, AttributeArgumentSyntax argument)
    {
        var list = attribute.ArgumentList!;
        var comma = Token(SyntaxTriviaList.Empty, SyntaxKind.CommaToken, TriviaList(Space));
        var parts = list.Arguments.GetWithSeparators().InsertRange((2 * position) - 1, [comma, argument]);
        return attribute.WithArgumentList(list.WithArguments(SeparatedList<AttributeArgumentSyntax>(parts)));
    }

    /// <summary>The shortest name of one of Qsvd's types that is valid where a node stands.</summary>
    public static string NameOf(this SemanticModel model, string type, SyntaxNode place) =>
        model.Compilation.GetTypeByMetadataName("Qsvd." + type)?.ToMinimalDisplayString(model, place.SpanStart)
            ?? "global::Qsvd." + type;
}
